import {
  type GraphQLCompositeType,
  type GraphQLField,
  type GraphQLOutputType,
  type GraphQLResolveInfo,
  getNamedType,
  getNullableType,
  isCompositeType,
  isLeafType,
  isListType,
  isNonNullType,
} from "graphql";
import { isJsonObject, type JsonObject } from "../../gateway/json.js";
import { LIKELY_IDS } from "./entities.js";
import { echoed, itemInputs, prefixed, unwrapped } from "./inputs.js";
import { entityLeaf, fieldOf, keysIn, keysOf, own } from "./keys.js";
import { type Leaf, leafValue } from "./leaves.js";
import { type MockContext, MockObject, objectAt, objectsAt, type Place } from "./objects.js";
import { connectionOf, isPaged, nodeTypeOf, PAGED_LENGTH, windowOf, withoutPaging } from "./paging.js";
import { roll, seedOf } from "./seed.js";

/** One field of one object, being resolved. */
interface Call extends Place {
  readonly context: MockContext;
  readonly field: GraphQLField<unknown, unknown>;
  readonly args: JsonObject;
  readonly leaf: Leaf;
  readonly isMutation: boolean;
}

const itemOf = (call: Call, index: number): Call => ({
  ...call,
  seed: seedOf(call.seed, index),
  leaf: { ...call.leaf, seed: seedOf(call.leaf.seed, index), identity: undefined },
});

const isEntity = ({ context }: Call, type: GraphQLCompositeType) => keysOf(context.mock, type).length > 0;

/** Repeats a value from a representation or an input. Undefined if it does not suit the type. */
function echo(call: Call, output: GraphQLOutputType, value: unknown): unknown {
  if (value === null) return isNonNullType(output) ? undefined : null;
  if (value === undefined || value instanceof MockObject) return value;
  const type = getNullableType(output);
  if (isLeafType(type)) {
    const isHidden = typeof value === "string" && call.context.mock.hidden.has(`${type.name}.${value}`);
    return isHidden && call.isMutation ? undefined : echoed(type, value);
  }
  if (isListType(type)) {
    const items = Array.isArray(value) ? value.map((item, at) => echo(itemOf(call, at), type.ofType, item)) : undefined;
    return items?.includes(undefined) ? undefined : items;
  }
  if (!isJsonObject(value) || !isCompositeType(type)) return undefined;
  // An edge is the same edge on whichever page it appears.
  const seed = value.node instanceof MockObject ? seedOf(value.node.seed, value.cursor) : call.seed;
  return objectAt(call.context, type, { ...call, seed }, () => value) ?? undefined;
}

/** What the arguments say about an object of this type. */
function givenBy(call: Call, args: JsonObject, type: GraphQLCompositeType): JsonObject {
  const inputs = unwrapped(args, type);
  const given = { ...prefixed(inputs, type, [type.name]), ...inputs };
  // In a query, null means that a filter is not in use.
  return call.isMutation ? given : Object.fromEntries(Object.entries(given).filter(([, value]) => value !== null));
}

function lengthOf(call: Call): number {
  if (isPaged(call.field, unwrapped(call.args))) return PAGED_LENGTH;
  return call.parent ? 2 + roll(call.seed, LIKELY_IDS - 1) : LIKELY_IDS;
}

function listOf(call: Call, item: GraphQLOutputType): unknown[] {
  if (call.isMutation && /errors$/i.test(call.field.name)) return [];
  const type = getNullableType(item);
  const inputs = unwrapped(call.args);
  const page = <Item>(all: Item[]) => {
    const { start, end } = windowOf(inputs, all.length);
    return all.slice(start, end);
  };
  if (!isCompositeType(type)) {
    const inner = (index: number) => generate({ ...itemOf(call, index), args: {} }, item);
    const items = page([...Array(lengthOf(call)).keys()]).map(inner);
    return isPaged(call.field, inputs) ? items : [...new Set(items)];
  }
  const isKey = (values: JsonObject) => keysIn(keysOf(call.context.mock, type), givenBy(call, values, type)).length > 0;
  const asked = itemInputs(inputs, isKey, call.isMutation)?.flatMap(
    (values, at) => objectAt(call.context, type, itemOf(call, at), (each) => givenBy(call, values, each)) ?? [],
  );
  return asked ?? page(objectsAt(call.context, type, call, lengthOf(call)));
}

function generate(call: Call, output: GraphQLOutputType): unknown {
  const { context, args } = call;
  const type = getNullableType(output);
  if (isListType(type)) return listOf(call, type.ofType);
  if (isLeafType(type)) return leafValue(type, call.leaf, context.mock.hidden);
  if (!isCompositeType(type)) return null;
  const node = isEntity(call, type) ? undefined : nodeTypeOf(type);
  const connection = node && connectionOf(objectsAt(context, node, call, lengthOf(call)), unwrapped(args));
  return objectAt(context, type, call, (each) => connection ?? givenBy(call, args, each));
}

/** Whether a payload's field holds what the inputs describe, as `user` does in `UpdateUserPayload`. */
function isSubject(call: Call, source: MockObject): boolean {
  if (source.identity !== undefined) return false;
  const objects = Object.values(source.type.getFields()).filter((field) =>
    isCompositeType(getNullableType(field.type)),
  );
  const payload = source.type.name.toLowerCase();
  const named = objects.filter((field) => payload.includes(getNamedType(field.type).name.toLowerCase()));
  return (named[0] ?? objects[0]) === call.field;
}

/** What the inputs of an object say about one that it refers to: `userId` names its `User`. */
function inherited(call: Call, source: MockObject, info: GraphQLResolveInfo): JsonObject | undefined {
  const type = getNullableType(call.field.type);
  if (!isCompositeType(type) || nodeTypeOf(type)) return undefined;
  const named = prefixed(source.given, type, [call.field.name, type.name]);
  const isPayload = call.isMutation && info.path.prev !== undefined && info.path.prev.prev === undefined;
  if (isPayload && isSubject(call, source)) return { ...named, ...source.given };
  return keysIn(keysOf(call.context.mock, type), named).length > 0 ? named : undefined;
}

/** `authorId` agrees with `author { id }`. */
function foreignKey(call: Call, source: MockObject, info: GraphQLResolveInfo): unknown {
  const name = call.field.name.match(/^(.+?)(Id|ID|_id)$/)?.[1];
  const sibling = name === undefined ? undefined : fieldOf(source.type, name);
  if (!sibling || !isCompositeType(getNamedType(sibling.type))) return undefined;
  const target = resolveField(source, {}, call.context, { ...info, fieldName: sibling.name });
  return target instanceof MockObject ? target.given.id : undefined;
}

function entitiesOf(context: MockContext, representations: unknown): (MockObject | Error | null)[] {
  return [representations].flat().map((representation) => {
    const values = isJsonObject(representation) ? representation : {};
    const type = context.mock.schema.getType(String(values.__typename));
    if (!isCompositeType(type)) return new Error(`This subgraph has no entity named ${values.__typename}.`);
    return objectAt(context, type, { seed: seedOf(values), parent: undefined }, () => values);
  });
}

/** Resolves every field of a mocked subgraph. */
export function resolveField(
  value: unknown,
  args: JsonObject,
  context: MockContext,
  info: GraphQLResolveInfo,
): unknown {
  const { parentType, fieldName } = info;
  const field = fieldOf(parentType, fieldName);
  const isRoot = !(value instanceof MockObject) || parentType === context.mock.schema.getQueryType();
  if (isRoot && fieldName === "_entities") return entitiesOf(context, args.representations);
  if (!field) return null;

  const source = isRoot ? new MockObject(parentType, "root") : value;
  const leaf =
    source.identity === undefined
      ? { owner: isRoot ? "" : parentType.name, field: fieldName, seed: source.seed }
      : entityLeaf(context.mock, parentType, source.identity, fieldName);
  const call: Call = {
    context,
    field,
    args,
    leaf,
    seed: seedOf(leaf.seed, fieldName, withoutPaging(args)),
    parent: isRoot ? undefined : source,
    isMutation: info.operation.operation === "mutation",
  };
  const given = own(source.given, fieldName);
  const repeated = echo(call, field.type, isRoot ? ownId(call) : given);
  if (repeated !== undefined) return repeated;
  const implied = inherited(call, source, info) ?? foreignKey(call, source, info);
  return echo(call, field.type, implied) ?? generate(call, field.type);
}

/** `deleteUser(id: 7): ID` answers 7. */
function ownId({ field, args }: Call): unknown {
  return getNamedType(field.type).name === "ID" ? (args.id ?? args.ids) : undefined;
}
