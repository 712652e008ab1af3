import type { IncomingHttpHeaders } from "node:http";
import type { HeaderRule } from "../../config/sections/headers.js";
import { type Direction, dashed, matcherOf, namedInConnection, whyReserved } from "./names.js";

/** By lower-case name. */
export type HeaderValues = Map<string, string | string[]>;

interface Passage {
  readonly arrived: HeaderValues;
  readonly leaving: HeaderValues;
  /** What `set` or `rename` wrote. A pattern leaves these alone, so that no sender replaces one by accident of order. */
  readonly written: Set<string>;
}

type Action = (passage: Passage) => void;

function forwarding(pattern: string): Action {
  const matches = matcherOf(pattern);
  return ({ arrived, leaving, written }) => {
    for (const [name, value] of arrived) {
      if (name === pattern || (matches(name) && !written.has(dashed(name)))) leaving.set(name, value);
    }
  };
}

function write({ leaving, written }: Passage, name: string, value: string | string[]): void {
  for (const other of leaving.keys())
    if (!written.has(dashed(name)) && dashed(other) === dashed(name)) leaving.delete(other);
  leaving.set(name, value);
  written.add(dashed(name));
}

function renaming({ from, to }: { from: string; to: string }): Action {
  return (passage) => {
    const { arrived, leaving } = passage;
    const value = leaving.get(from) ?? arrived.get(from);
    leaving.delete(from);
    if (value !== undefined) write(passage, to, value);
  };
}

function setting([name, value]: [string, string]): Action {
  return (passage) => write(passage, name, value);
}

function removing(pattern: string): Action {
  const matches = matcherOf(pattern);
  return ({ leaving }) => {
    for (const name of leaving.keys()) if (matches(name) || matches(dashed(name))) leaving.delete(name);
  };
}

function actionsOf({ forward = [], rename, set = {}, remove = [] }: HeaderRule): Action[] {
  return [
    ...[forward].flat().map(forwarding),
    ...(rename ? [renaming(rename)] : []),
    ...Object.entries(set).map(([name, value]) => setting([name.toLowerCase(), value])),
    ...[remove].flat().map(removing),
  ];
}

/** Gives the headers that leave, from those that arrived and those that the gateway sends of its own accord. */
export type ApplyRules = (arrived: IncomingHttpHeaders, own?: ReadonlyMap<string, string>) => HeaderValues;

export function compileRules(rules: readonly HeaderRule[], direction: Direction): ApplyRules {
  const actions = rules.flatMap(actionsOf);
  return (headers, own = new Map()) => {
    const hopByHop = namedInConnection(headers.connection);
    const leaving: HeaderValues = new Map(own);
    if (hopByHop.includes("authorization")) leaving.delete("authorization");
    const arrived: HeaderValues = new Map();
    for (const [name, value] of Object.entries(headers)) {
      if (value !== undefined && !hopByHop.includes(name) && !whyReserved(name, direction)) arrived.set(name, value);
    }
    // The gateway's request id and trace context stand in for the client's.
    for (const [name, value] of leaving) arrived.set(name, value);
    const passage = { arrived, leaving, written: new Set<string>() };
    for (const act of actions) act(passage);
    return leaving;
  };
}
