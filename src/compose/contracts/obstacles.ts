import { type ConstValueNode, Kind } from "graphql";
import type { Code } from "../../diagnostics/codes/index.js";
import { interfacesOf, isRequired } from "../nodes.js";
import { type Hidden, isShown } from "./hide.js";
import type { Outline, Part } from "./outline.js";

/** Something that a contract would hide, and that GraphQL cannot do without. */
export interface Obstacle {
  readonly code: Code;
  /** The rest of a sentence that starts with the contract's name. */
  readonly predicate: string;
  /** The element at fault, then any other that has a part in it. */
  readonly coordinates: readonly string[];
  readonly help: string;
}

function hiddenIn(value: ConstValueNode, type: string | undefined, outline: Outline, hidden: Hidden): Part[] {
  if (value.kind === Kind.LIST) return value.values.flatMap((item) => hiddenIn(item, type, outline, hidden));
  const memberNamed = (name: string) => outline.parts.get(`${type}.${name}`);
  if (value.kind === Kind.ENUM || value.kind === Kind.STRING) {
    const member = memberNamed(value.value);
    return member && hidden.has(member) ? [member] : [];
  }
  if (value.kind !== Kind.OBJECT) return [];
  return value.fields.flatMap((field) => {
    const member = memberNamed(field.name.value);
    if (!member) return [];
    return hidden.has(member) ? [member] : hiddenIn(field.value, member.type, outline, hidden);
  });
}

function* inInput(part: Part, outline: Outline, hidden: Hidden): Iterable<Obstacle> {
  const { node, coordinate, parent } = part;
  if (node.kind !== Kind.INPUT_VALUE_DEFINITION) return;
  if (hidden.has(part)) {
    if (!isRequired(node)) return;
    yield {
      code: "CONTRACT_HIDES_REQUIRED",
      predicate: `hides ${coordinate} because ${hidden.get(part)}, but clients must give it`,
      coordinates: [coordinate],
      help: `Make it optional, give it a default value, or hide ${parent?.coordinate} as a whole.`,
    };
  } else if (node.defaultValue) {
    for (const named of new Set(hiddenIn(node.defaultValue, part.type, outline, hidden))) {
      yield {
        code: "CONTRACT_DEFAULT_HIDDEN",
        predicate: `hides ${named.coordinate} because ${hidden.get(named)}, but the default value of ${coordinate} names it`,
        coordinates: [coordinate, named.coordinate],
        help: `Change the default value, or hide ${coordinate} too.`,
      };
    }
  }
}

function* inInterfaces(part: Part, { parts }: Outline, hidden: Hidden): Iterable<Obstacle> {
  const owner = part.parent?.parent ?? part.parent;
  if (!owner || !hidden.has(part)) return;
  for (const name of interfacesOf(owner.node)) {
    const promised = parts.get(name + part.coordinate.slice(owner.coordinate.length));
    if (!promised || !isShown(promised, hidden)) continue;
    yield {
      code: "CONTRACT_BREAKS_INTERFACE",
      predicate: `hides ${part.coordinate} because ${hidden.get(part)}, but shows ${promised.coordinate}, which it implements`,
      coordinates: [part.coordinate, promised.coordinate],
      help: `Tag ${part.coordinate} and ${promised.coordinate} alike, or hide ${owner.coordinate} as a whole.`,
    };
  }
}

export function obstaclesTo(hidden: Hidden, outline: Outline): Obstacle[] {
  const query = outline.parts.get(outline.roots[0] ?? "");
  if (query && hidden.has(query)) {
    const [first] = query.members.filter((field) => /type|takes/.test(hidden.get(field) ?? ""));
    const example = first ? ` (${first.coordinate} goes because ${hidden.get(first)})` : "";
    const predicate = `hides ${query.coordinate} because ${hidden.get(query)}${example}, and a graph needs a query`;
    const help = "Include a field of Query and some fields of the type that it returns, or exclude less.";
    return [{ code: "CONTRACT_EMPTY", predicate, coordinates: [query.coordinate], help }];
  }
  return [...outline.parts.values()]
    .filter(({ parent }) => parent && isShown(parent, hidden))
    .flatMap((part) => [...inInput(part, outline, hidden), ...inInterfaces(part, outline, hidden)]);
}
