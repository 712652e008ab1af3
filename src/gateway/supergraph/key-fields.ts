import { Kind, type SelectionSetNode } from "graphql";
import { sortedBy } from "../../diagnostics/order.js";
import type { KeyFields } from "../engine/compiled/contents.js";
import type { FederationIndex } from "../engine/compiled/planner/federation-index.js";
import { parseFieldSet } from "../engine/compiled/planner/joins.js";

function fieldsOf({ selections }: SelectionSetNode): KeyFields {
  const fields = selections.flatMap((node) =>
    node.kind === Kind.FIELD
      ? [{ name: node.name.value, nested: node.selectionSet && fieldsOf(node.selectionSet) }]
      : fieldsOf(node.kind === Kind.INLINE_FRAGMENT ? node.selectionSet : { kind: Kind.SELECTION_SET, selections: [] }),
  );
  return sortedBy(fields, ({ name }) => name);
}

/** The same for every way to write one key. */
export const printKey = (key: KeyFields): string =>
  key.map(({ name, nested }) => (nested ? `${name} { ${printKey(nested)} }` : name)).join(" ");

export interface EntityKeys {
  readonly all: readonly KeyFields[];
  /** Those that every subgraph with a key for the type declares. */
  readonly common: readonly KeyFields[];
}

/** By the name of each entity type or interface. */
export function entityKeysOf({ keys }: FederationIndex): Map<string, EntityKeys> {
  const entities = new Map<string, EntityKeys>();
  for (const [place, fieldSets] of keys) {
    const type = place.slice(place.lastIndexOf(" ") + 1);
    const here = new Map(fieldSets.map((text) => fieldsOf(parseFieldSet(text))).map((key) => [printKey(key), key]));
    const { all = [], common = [...here.values()] } = entities.get(type) ?? {};
    entities.set(type, {
      all: [...all.filter((key) => !here.has(printKey(key))), ...here.values()],
      common: common.filter((key) => here.has(printKey(key))),
    });
  }
  return entities;
}
