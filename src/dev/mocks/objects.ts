import { type GraphQLCompositeType, type GraphQLObjectType, isAbstractType } from "graphql";
import type { JsonObject } from "../../gateway/json.js";
import type { Entities, Entity } from "./entities.js";
import { fieldOf, keysOf, traceIdentity } from "./keys.js";
import { type MockSchema, typesOf } from "./schema.js";
import { choose, ordinalOf, roll, seedOf } from "./seed.js";

export interface MockContext {
  readonly mock: MockSchema;
  readonly entities: Entities;
}

/** An object in a mock's answer. Its fields come from `given`, or else from its seed. */
export class MockObject {
  constructor(
    readonly type: GraphQLObjectType,
    readonly seed: string,
    readonly given: JsonObject = {},
    /** Present on an entity. */
    readonly identity?: string,
  ) {}
}

const isFailure = ({ name }: GraphQLObjectType) => /Error|Failure|NotFound|Denied|Unauthori[sz]ed/.test(name);

function entityObject({ entities }: MockContext, type: GraphQLObjectType, entity: Entity, given: JsonObject = {}) {
  entities.handOut(type, entity);
  return new MockObject(type, seedOf(type.name, entity.identity), { ...entity.key, ...given }, entity.identity);
}

/** The type behind an interface or union. The same key always gives the same type. */
function concreteType(context: MockContext, type: GraphQLCompositeType, seed: string, given: JsonObject = {}) {
  const { mock, entities } = context;
  if (!isAbstractType(type)) return type;
  const named = mock.schema.getPossibleTypes(type).find(({ name }) => name === given.__typename);
  if (named) return named;

  const types = typesOf(mock, type);
  const identity = entities.identify(mock, type, given)?.identity;
  if (identity === undefined) return choose(seed, types.every(isFailure) ? types : types.filter((t) => !isFailure(t)));
  const turn = (ordinalOf(identity) || 1 + roll(identity, 2 ** 20)) - 1;
  return types.find((each) => entities.isKnown(each, identity)) ?? types[turn % types.length];
}

/** An entity asked for by a field that is no key, such as an email which a mock gave out. */
function traced({ mock, entities }: MockContext, type: GraphQLObjectType, given: JsonObject): Entity | undefined {
  const identity = ["email", "username", "slug", "sku", "id"]
    .filter((name) => fieldOf(type, name) && given[name] != null)
    .map((name) => traceIdentity(mock, type, new Map([[name, new Map()]]), { [name]: given[name] }))
    .find((each) => ordinalOf(each) !== undefined);
  return identity === undefined ? undefined : entities.invent(mock, type, identity);
}

export interface Place {
  readonly seed: string;
  readonly parent: MockObject | undefined;
}

const exceptAt = ({ parent }: Place, type: GraphQLObjectType) => (parent?.type === type ? parent.identity : undefined);

/** The object at one place in the data. Null only for an interface or union that has no type to offer. */
export function objectAt(
  context: MockContext,
  declared: GraphQLCompositeType,
  place: Place,
  givenFor: (type: GraphQLCompositeType) => JsonObject,
): MockObject | null {
  const { mock, entities } = context;
  const type = concreteType(context, declared, place.seed, givenFor(declared));
  if (!type) return null;
  const given = givenFor(type);
  if (keysOf(mock, type).length === 0) return new MockObject(type, place.seed, given);

  const slot = { seed: place.seed, count: 1, isRoot: false, except: exceptAt(place, type) };
  const named = entities.identify(mock, type, given) ?? traced(context, type, given);
  const entity = named ?? entities.referredTo(mock, type, slot)[0];
  // Inputs may hold part of a compound key, and then name another entity than the slot does.
  const exact = named ?? entities.identify(mock, type, { ...entity?.key, ...given });
  return exact ? entityObject(context, type, exact, given) : new MockObject(type, place.seed, given);
}

/** Up to `count` objects. There are fewer when real subgraphs know fewer entities. */
export function objectsAt(context: MockContext, declared: GraphQLCompositeType, place: Place, count: number) {
  const { mock, entities } = context;
  const queues = new Map<GraphQLObjectType, Entity[]>();
  return Array.from({ length: count }, (_, index) => seedOf(place.seed, index)).flatMap((seed): MockObject[] => {
    const type = concreteType(context, declared, seed);
    if (!type) return [];
    if (keysOf(mock, type).length === 0) return [new MockObject(type, seed)];
    const slot = { seed: place.seed, count, isRoot: !place.parent, except: exceptAt(place, type) };
    const queue = queues.get(type) ?? entities.referredTo(mock, type, slot);
    queues.set(type, queue);
    const entity = queue.shift();
    return entity ? [entityObject(context, type, entity)] : [];
  });
}
