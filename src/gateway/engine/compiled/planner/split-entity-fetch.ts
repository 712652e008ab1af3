import { type FieldNode, Kind, type SelectionNode, type SelectionSetNode } from "graphql";
import type { PlanningGraph } from "./graph.js";
import { parseFieldSet } from "./joins.js";
import type { InputFilter } from "./representations.js";

/** The fields of an entity fetch that have one `@requires`, or none. */
export interface EntityPart {
  readonly selectionSet: SelectionSetNode;
  readonly isNeeded: InputFilter;
}

export interface EntityParts {
  readonly parts: readonly EntityPart[];
  /** One representation cannot serve all the parts. */
  readonly isForced: boolean;
}

/** Every path of keys that a field set selects, with dots between them. */
function pathsOf({ selections }: SelectionSetNode, prefix = ""): string[] {
  return selections.flatMap((node) => {
    if (node.kind === Kind.INLINE_FRAGMENT) return pathsOf(node.selectionSet, prefix);
    const path = prefix + node.name.value;
    return [path, ...(node.kind === Kind.FIELD && node.selectionSet ? pathsOf(node.selectionSet, `${path}.`) : [])];
  });
}

const pathsIn = (fieldSet: string) => (fieldSet ? pathsOf(parseFieldSet(fieldSet)) : []);

function filterFields(
  set: SelectionSetNode,
  keep: (type: string, field: FieldNode) => boolean,
  type = "",
): SelectionSetNode {
  const selections = set.selections.flatMap((node): SelectionNode[] => {
    if (node.kind !== Kind.INLINE_FRAGMENT) return node.kind === Kind.FIELD && keep(type, node) ? [node] : [];
    const selectionSet = filterFields(node.selectionSet, keep, node.typeCondition?.name.value ?? type);
    return selectionSet.selections.length > 0 ? [{ ...node, selectionSet }] : [];
  });
  return { ...set, selections };
}

export function splitEntityFetch(
  { index, calls }: PlanningGraph,
  subgraph: string,
  set: SelectionSetNode,
): EntityParts {
  // An entity goes to an @interfaceObject under the interface's name, so two of those need a representation each.
  const groupOf = (type: string, { name }: FieldNode) =>
    JSON.stringify([
      index.interfaceObjects.has(type) ? type : "",
      index.requires.get(`${subgraph} ${type}.${name.value}`) ?? "",
    ]);
  const groups = new Map<string, [interfaceObject: string, requires: string]>();
  filterFields(set, (type, field) => Boolean(groups.set(groupOf(type, field), JSON.parse(groupOf(type, field)))));

  const required = new Set([...groups.values()].flatMap(([, requires]) => pathsIn(requires)));
  const parts = [...groups].map(([group, [, requires]]): EntityPart => {
    const own = new Set(pathsIn(requires));
    const isKey = (type: string, path: string) =>
      index.keys.get(`${subgraph} ${type}`)?.some((key) => pathsIn(key).includes(path)) ?? false;
    return {
      selectionSet: filterFields(set, (type, field) => groupOf(type, field) === group),
      isNeeded: (type, path) => own.has(path.join(".")) || !required.has(path.join(".")) || isKey(type, path.join(".")),
    };
  });

  const asSent = new Set([...required].map((path) => path.replace(/\w+/g, (key) => calls.get(key)?.name.value ?? key)));
  const interfaceObjects = new Set([...groups.values()].map(([name]) => name).filter(Boolean));
  return { parts, isForced: asSent.size < required.size || interfaceObjects.size > 1 };
}
