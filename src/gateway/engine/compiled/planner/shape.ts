import {
  type GraphQLAbstractType,
  type GraphQLCompositeType,
  type GraphQLObjectType,
  type GraphQLOutputType,
  getNullableType,
  isAbstractType,
  isEnumType,
  isListType,
  isNonNullType,
  isObjectType,
  isTypeSubTypeOf,
  isUnionType,
} from "graphql";
import type { AbstractShape, Deferral, Deferrals, Shape, ShapeField } from "../plan.js";
import { isUniform } from "./flatten.js";
import type { PlanningGraph } from "./graph.js";
import { isField, isIntrospection, type SelectedField, type SelectedFragment, type Selections } from "./select.js";

const builtInScalars = ["String", "Int", "Float", "Boolean", "ID"] as const;

/** The selections of one name that apply to one type. */
export type FieldGroup = readonly [SelectedField, ...SelectedField[]];

interface Collected {
  readonly groups: readonly FieldGroup[];
  readonly deferred: readonly SelectedFragment[];
}

/** Groups the fields that apply to a type by name, in the order of the response. Deferred fragments are set aside. */
export function collectFields(
  selections: Selections,
  applies: (condition: GraphQLCompositeType) => boolean,
  deferred: SelectedFragment[] = [],
  groups = new Map<string, [SelectedField, ...SelectedField[]]>(),
  seen = new Set<Selections>(),
): ReadonlyMap<string, FieldGroup> {
  seen.add(selections);
  for (const selected of selections) {
    if (isField(selected)) {
      if (!groups.get(selected.name)?.push(selected)) groups.set(selected.name, [selected]);
    } else if (!seen.has(selected.selections) && applies(selected.condition)) {
      if (selected.part === undefined) collectFields(selected.selections, applies, deferred, groups, seen);
      else deferred.push(selected);
    }
  }
  return groups;
}

/** Compiles what the response's writer needs. `introspect` answers a group of `__schema` or `__type` fields as JSON. */
export function shapeOf(
  root: Selections,
  rootType: GraphQLObjectType,
  { api, index }: PlanningGraph,
  introspect: (group: FieldGroup) => string,
): { readonly fields: readonly ShapeField[]; readonly deferrals: Deferrals } {
  const deferrals = new Map<readonly ShapeField[], Deferral[]>();
  // An interface's implementations mostly share their fields' shapes, which keeps nested interfaces from multiplying.
  const ids = new Map<SelectedField, number>();
  const idOf = (field: SelectedField) => ids.get(field) ?? ids.set(field, ids.size).size - 1;
  const shapes = new Map<string, Shape>();

  function typeOf([{ node, definition }]: FieldGroup, parent: GraphQLCompositeType): GraphQLOutputType {
    return ((isUnionType(parent) ? undefined : parent.getFields()[node.name.value]) ?? definition).type;
  }
  const identityOf = (group: FieldGroup, parent: GraphQLCompositeType) => `${group.map(idOf)}:${typeOf(group, parent)}`;

  function collect(selections: Selections, type: GraphQLCompositeType): Collected {
    const deferred: SelectedFragment[] = [];
    const groups = collectFields(selections, (condition) => isTypeSubTypeOf(api, type, condition), deferred);
    return { groups: [...groups.values()], deferred };
  }

  function valueShape(declared: GraphQLOutputType, selections: Selections): Shape {
    const nonNull = isNonNullType(declared);
    const type = getNullableType(declared);
    if (isListType(type)) return { kind: "list", nonNull, item: valueShape(type.ofType, selections) };
    if (isEnumType(type)) return { kind: "enum", nonNull, values: new Set(type.getValues().map(({ name }) => name)) };
    if (isObjectType(type))
      return { kind: "object", nonNull, fields: fieldsOf(collect(selections, type), type, type.name) };
    if (isAbstractType(type)) return { ...abstractShape(type, selections), nonNull };
    return { kind: builtInScalars.find((name) => name === type.name) ?? "custom", nonNull };
  }

  function abstractShape(type: GraphQLAbstractType, selections: Selections): AbstractShape {
    const distinct = new Map<string, readonly ShapeField[]>();
    const variants = new Map(
      api.getPossibleTypes(type).map((possible) => {
        const collected = collect(selections, possible);
        // What a deferred fragment holds may differ between types that are otherwise asked the same.
        const identity =
          collected.deferred.length > 0
            ? possible.name
            : collected.groups.map((group) => identityOf(group, possible)).join(" ");
        const fields = distinct.get(identity) ?? fieldsOf(collected, possible, undefined);
        distinct.set(identity, fields);
        return [possible.name, fields];
      }),
    );
    const mayBeUntyped = index.interfaceObjects.has(type.name) && isUniform(selections, type, api);
    const untyped = mayBeUntyped
      ? { name: type.name, fields: fieldsOf(collect(selections, type), type, undefined) }
      : undefined;
    return { kind: "abstract", variants, untyped };
  }

  function fieldShape(group: FieldGroup, parent: GraphQLCompositeType, typename: string | undefined): Shape {
    if (isIntrospection(group[0])) return { kind: "constant", nonNull: false, json: introspect(group) };
    if (group[0].key === "__typename" && typename)
      return { kind: "constant", nonNull: true, json: JSON.stringify(typename) };
    if (group.some(({ isDenied }) => isDenied))
      return { kind: "denied", nonNull: isNonNullType(typeOf(group, parent)) };
    const identity = identityOf(group, parent);
    const shape =
      shapes.get(identity) ??
      valueShape(
        typeOf(group, parent),
        group.flatMap(({ selections }) => selections ?? []),
      );
    shapes.set(identity, shape);
    return shape;
  }

  function fieldsOf(
    { groups, deferred }: Collected,
    parent: GraphQLCompositeType,
    typename: string | undefined,
  ): ShapeField[] {
    const fields = groups.map((group, position) => {
      const [{ key, name, node, parent: written }] = group;
      const start = node.loc?.startToken;
      return {
        key,
        name,
        label: `${position > 0 ? "," : ""}${JSON.stringify(name)}:`,
        shape: fieldShape(group, parent, typename),
        coordinate: `${typename ?? written.name}.${node.name.value}`,
        location: start && { line: start.line, column: start.column },
      };
    });
    const later = deferred.map(({ part = 0, defer, selections }) => ({
      part,
      label: defer?.label,
      fields: fieldsOf(collect(selections, parent), parent, typename),
    }));
    if (later.length > 0) deferrals.set(fields, later);
    return fields;
  }

  return { fields: fieldsOf(collect(root, rootType), rootType, rootType.name), deferrals };
}
