import {
  type GraphQLCompositeType,
  type GraphQLInterfaceType,
  type GraphQLOutputType,
  getNullableType,
  isCompositeType,
  isLeafType,
  isListType,
  isObjectType,
  isUnionType,
} from "graphql";
import { exactDigitsOf } from "../../gateway/exact-json.js";
import { isJsonObject, type JsonObject } from "../../gateway/json.js";
import { type Leaf, leafValue } from "./leaves.js";
import type { KeyShape, MockSchema } from "./schema.js";
import { seedOf } from "./seed.js";

/** A field may be named `constructor`. */
export const own = (object: JsonObject, name: string): unknown =>
  Object.hasOwn(object, name) ? object[name] : undefined;

export const fieldOf = (type: GraphQLCompositeType, name: string) =>
  isUnionType(type) ? undefined : type.getFields()[name];

export function entityInterfacesOf({ keys }: MockSchema, type: GraphQLCompositeType): GraphQLInterfaceType[] {
  return isObjectType(type) ? type.getInterfaces().filter(({ name }) => keys.has(name)) : [];
}

/** Empty unless the type is an entity. */
export function keysOf(mock: MockSchema, type: GraphQLCompositeType): readonly KeyShape[] {
  return mock.keys.get(type.name) ?? entityInterfacesOf(mock, type).flatMap(({ name }) => mock.keys.get(name) ?? []);
}

/** Fields of an entity interface are seeded by its name, the only one that an `@interfaceObject` knows. */
export function entityLeaf(mock: MockSchema, type: GraphQLCompositeType, identity: string, field: string): Leaf {
  const { name: owner } = entityInterfacesOf(mock, type).find((each) => fieldOf(each, field)) ?? type;
  return { owner, field, identity, seed: seedOf(owner, identity) };
}

function projectValue(shape: KeyShape, value: unknown): unknown {
  if (shape.size === 0 || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => projectValue(shape, item));
  return isJsonObject(value) ? project(shape, value) : undefined;
}

/** The values of a key's fields. Undefined if one is missing. */
export function project(shape: KeyShape, values: JsonObject): JsonObject | undefined {
  const entries = [...shape].map(([name, inner]) => [name, projectValue(inner, own(values, name))] as const);
  return entries.some(([, value]) => value === undefined) ? undefined : Object.fromEntries(entries);
}

/** The keys that the values hold in full. One that is all null identifies nothing. */
export function keysIn(shapes: readonly KeyShape[], values: JsonObject): JsonObject[] {
  return shapes
    .map((shape) => project(shape, values))
    .filter((key) => key !== undefined)
    .filter((key) => Object.values(key).some((value) => value !== null));
}

/** The leaves of a key as text, in the order of their names, so that 7 and "7" are the same key. */
export function partsOf(value: unknown): string[] {
  if (Array.isArray(value)) return value.flatMap(partsOf);
  if (!isJsonObject(value)) return [exactDigitsOf(value) ?? String(value)];
  return Object.keys(value)
    .sort()
    .flatMap((name) => partsOf(value[name]));
}

/** The key that the entity with this identity has, unless another has been seen. */
export function inventKey(mock: MockSchema, type: GraphQLCompositeType, shape: KeyShape, identity: string): JsonObject {
  const invent = (output: GraphQLOutputType, name: string, inner: KeyShape): unknown => {
    const bare = getNullableType(output);
    if (isListType(bare)) return [invent(bare.ofType, name, inner)];
    if (isCompositeType(bare)) return inventKey(mock, bare, inner, identity);
    const leaf = { ...entityLeaf(mock, type, identity, name), isKey: true };
    return isLeafType(bare) ? leafValue(bare, leaf, mock.hidden) : null;
  };
  return Object.fromEntries(
    [...shape].map(([name, inner]) => {
      const field = fieldOf(type, name);
      return [name, field ? invent(field.type, name, inner) : null];
    }),
  );
}

/** Undoes `inventKey`, so that every key of an entity leads to one identity without anything being stored. */
export function traceIdentity(mock: MockSchema, type: GraphQLCompositeType, shape: KeyShape, key: JsonObject) {
  const parts = partsOf(key);
  const numbers = parts.flatMap((part) => part.match(/(\d+)\D*$/)?.[1]?.replace(/^0+(?=\d)/, "") ?? []);
  return [...new Set([...numbers, ...parts])].find(
    (identity) => partsOf(inventKey(mock, type, shape, identity)).join() === parts.join(),
  );
}
