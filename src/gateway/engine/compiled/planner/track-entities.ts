import {
  type GraphQLCompositeType,
  getNamedType,
  isAbstractType,
  isCompositeType,
  isUnionType,
  Kind,
  TypeNameMetaFieldDef,
} from "graphql";
import type { EntityKeys } from "../../../supergraph/key-fields.js";
import type { Contents, KeyFields, Position } from "../contents.js";
import type { PlanRequest } from "../plan.js";
import { meetsAll } from "./access-rules.js";
import type { PlanningGraph } from "./graph.js";
import { isField, objectTypesOf, type SelectedField, type Selections } from "./select.js";

/** Adds keys below every field that returns an entity. `Keys` keeps their names free for the plain fields. */
function withKeys(
  root: Selections,
  which: keyof EntityKeys,
  graph: PlanningGraph,
  { rights }: PlanRequest,
): Selections {
  const { api, rules, entityKeys, index } = graph;
  const held = new Set(rights);
  const isAllowed = (type: GraphQLCompositeType, field: string) => meetsAll(rules?.(type.name, field) ?? [], held);

  /** Undefined when the client may not have a part of it. */
  function selectKey(key: KeyFields, parent: GraphQLCompositeType): SelectedField[] | undefined {
    const fields: SelectedField[] = [];
    for (const { name, nested } of key) {
      if (isUnionType(parent) || !isAllowed(parent, name)) return undefined;
      // The API lacks an @inaccessible field, and for a leaf the planner needs only its name.
      const definition = parent.getFields()[name] ?? { ...TypeNameMetaFieldDef, name };
      const type = getNamedType(definition.type);
      const selections = nested && isCompositeType(type) ? selectKey(nested, type) : undefined;
      if (nested && !selections) return undefined;
      const node = { kind: Kind.FIELD, name: { kind: Kind.NAME, value: name } } as const;
      fields.push({ node, name, key: name, parent, definition, selections });
    }
    return fields;
  }

  const keysOf = (type: GraphQLCompositeType) =>
    (entityKeys?.get(type.name)?.[which] ?? []).flatMap((key) => selectKey(key, type) ?? []);

  function added(type: GraphQLCompositeType): Selections {
    // To tell the types behind an @interfaceObject apart would take a request.
    if (!isAbstractType(type) || index.interfaceObjects.has(type.name)) return keysOf(type);
    return objectTypesOf(type, api).map((condition) => ({ condition, directives: [], selections: keysOf(condition) }));
  }

  const walk = (selections: Selections): Selections =>
    selections.map((selected) => {
      if (!isField(selected)) return { ...selected, selections: walk(selected.selections) };
      const type = getNamedType(selected.definition.type);
      if (!selected.selections || !isCompositeType(type)) return selected;
      return { ...selected, selections: [...walk(selected.selections), ...added(type)] };
    });
  return walk(root);
}

/** For the response cache: plans with as many of the entities' keys as cost no further request. */
export function trackingEntities<Task>(
  plan: (selections: Selections) => Task[],
  graph: PlanningGraph,
  request: PlanRequest,
): (selections: Selections) => Task[] {
  if (!graph.entityKeys) return plan;
  return (selections) => {
    const plain = plan(selections);
    for (const which of ["all", "common"] as const) {
      try {
        const keyed = plan(withKeys(selections, which, graph, request));
        if (keyed.length <= plain.length) return keyed;
      } catch {
        // A key may be out of reach from where its entity is returned. The cache then goes by the type.
      }
    }
    return plain;
  };
}

/** Undefined when there is no response cache. */
export function contentsOf(
  selections: Selections,
  rootType: GraphQLCompositeType,
  { api, entityKeys }: PlanningGraph,
  { labels, rights }: PlanRequest,
): Contents | undefined {
  if (!entityKeys) return undefined;
  const keys = new Map<string, readonly KeyFields[]>();
  const empty = (): Position => ({ types: new Set(), coordinates: new Set(), children: new Map() });
  const namesOf = (type: GraphQLCompositeType) => [
    type.name,
    ...objectTypesOf(type, api).flatMap((each) => [each, ...each.getInterfaces()].map(({ name }) => name)),
  ];

  function hold(position: Position, type: GraphQLCompositeType): Position {
    for (const name of namesOf(type)) position.coordinates.add(name);
    for (const { name } of objectTypesOf(type, api)) {
      position.types.add(name);
      const entity = entityKeys?.get(name);
      if (entity) keys.set(name, entity.all);
    }
    return position;
  }

  function fill(position: Position, within: Selections): Position {
    for (const selected of within) {
      if (!isField(selected)) fill(position, selected.selections);
      else if (!selected.key.startsWith("__")) {
        const child = position.children.get(selected.key) ?? empty();
        position.children.set(selected.key, child);
        for (const name of namesOf(selected.parent)) child.coordinates.add(`${name}.${selected.definition.name}`);
        const type = getNamedType(selected.definition.type);
        if (selected.selections && isCompositeType(type)) fill(hold(child, type), selected.selections);
      }
    }
    return position;
  }

  return { variant: JSON.stringify([labels, rights]), root: fill(hold(empty(), rootType), selections), keys };
}
