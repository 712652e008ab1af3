import { cacheControlOf, cachePolicyOf, stricterOf } from "../cache-control.js";
import type { HeaderValues } from "./rules.js";

/** What the rules made of one subgraph response. */
export interface Contribution {
  readonly subgraph: string;
  readonly isMutation: boolean;
  readonly headers: HeaderValues;
  readonly age?: string | undefined;
}

/** The most that the gateway allows caches, whatever subgraphs say. */
export type Caching = "shared" | "private" | "none";

/** Two values joined by a comma would be invalid. */
const SINGLE =
  /^(location|retry-after|expires|server|refresh|strict-transport-security|x-frame-options|x-content-type-options|cross-origin-.*)$/;

const isCachePolicy = (name: string): boolean => /(^|-)cache-control$|^surrogate-control$/.test(name);

/** An order that timing cannot change. Mutations ran one by one, and come last so that their cookies win. */
function inOrder(contributions: readonly Contribution[]): Contribution[] {
  const queries = contributions
    .filter(({ isMutation }) => !isMutation)
    .map((each) => ({ each, key: `${each.subgraph} ${JSON.stringify([...each.headers])}` }))
    .sort((a, b) => Number(a.key > b.key) - Number(a.key < b.key));
  return [...queries.map(({ each }) => each), ...contributions.filter(({ isMutation }) => isMutation)];
}

function strictest(name: string, contributions: readonly Contribution[], caching: Caching): string {
  if (caching === "none") return "no-store";
  const policy = contributions.map(({ headers, age }) => cachePolicyOf(headers.get(name), age)).reduce(stricterOf);
  return cacheControlOf(caching === "private" ? { ...policy, flags: new Set([...policy.flags, "private"]) } : policy);
}

function combined(name: string, values: readonly string[]): readonly string[] {
  if (name === "set-cookie") return values;
  if (SINGLE.test(name)) return values.slice(-1);
  return [[...new Set(values)].join(name === "surrogate-key" ? " " : ", ")];
}

/** The client's headers: names and values, in turn. `always` names those to give even when no subgraph did. */
export function mergeHeaders(
  contributions: readonly Contribution[],
  always: readonly string[],
  caching: () => Caching,
): string[] {
  const ordered = inOrder(contributions);
  const names = new Set([...always, ...ordered.flatMap(({ headers }) => [...headers.keys()])]);
  return [...names].flatMap((name) => {
    if (isCachePolicy(name)) return [name, strictest(name, ordered, caching())];
    const values = ordered.flatMap(({ headers }) => headers.get(name) ?? []);
    return combined(name, values).flatMap((value) => [name, value]);
  });
}
