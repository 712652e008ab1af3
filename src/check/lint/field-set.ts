import { Kind, type SelectionSetNode } from "graphql";
import { namedTypeOf } from "../../compose/conflicts/subgraph-facts.js";
import type { SchemaIndex } from "../../compose/sdl/schema-index.js";
import { selectionSetOf } from "../field-set.js";

/** One field of a `@key`, `@requires` or `@provides`, with fragments flattened. */
export interface Selection {
  readonly name: string;
  /** The condition of the innermost fragment around it. */
  readonly on: string | undefined;
  readonly children: readonly Selection[];
}

function flatten(set: SelectionSetNode | undefined, on?: string): Selection[] {
  return (set?.selections ?? []).flatMap((node) => {
    if (node.kind === Kind.FIELD) return [{ name: node.name.value, on, children: flatten(node.selectionSet) }];
    return node.kind === Kind.INLINE_FRAGMENT ? flatten(node.selectionSet, node.typeCondition?.name.value ?? on) : [];
  });
}

/** Text that does not parse selects nothing. It composes only where Federation 1's rewriting drops the directive. */
export function parseFieldSet(text: string): Selection[] {
  return flatten(selectionSetOf(text));
}

/** Every field that the selections name on a type, at any depth. */
export function* selectedFields(
  index: SchemaIndex,
  type: string,
  selections: readonly Selection[],
): Iterable<{ readonly parent: string; readonly name: string }> {
  for (const { name, on: parent = type, children } of selections) {
    yield { parent, name };
    const node = index.all(`${parent}.${name}`)[0]?.node;
    if (node?.kind === Kind.FIELD_DEFINITION) yield* selectedFields(index, namedTypeOf(node.type), children);
  }
}
