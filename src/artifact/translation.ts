import { z } from "zod";

const name = z.string().regex(/^[_A-Za-z]\w*$/);

/** A field of the entity, by the graph's names. It has several steps for a key such as `shop { id }`. */
const entityField = z.array(name).min(1);

const keyArgument = z.object({
  /** The service's name for it. */
  name,
  /** The service's type for it, as GraphQL text. */
  type: z.string().regex(/^[\w[\]!]+$/),
  /** One field, or one for each field of an input object, under the service's name for that. */
  from: z.union([entityField, z.record(name, entityField)]),
});

/** A call of one of the service's queries, with values from an entity. */
const call = z.object({ query: name, arguments: z.array(keyArgument) });

const lookup = call.extend({
  /** Its one argument is a list with an item for each entity, and what it returns is matched by key. */
  takesList: z.boolean(),
});

/**
 * How the gateway turns a request to a federation subgraph, whose schema is `sdl` in the artifact, into ordinary queries
 * to a plain service. Keys are in the graph's names, and values in the service's.
 */
export const translationSchema = z.object({
  /** The types whose names differ, root types included. */
  types: z.record(name, name),
  /** Likewise for `Type.field`, `Type.field(argument:)`, `Input.field` and `Enum.VALUE`. */
  members: z.record(z.string(), name),
  /** Fields such as `Query.cms`, whose own fields are the service's root fields. */
  namespaces: z.array(z.string()),
  /** By type, a way to fetch it for each of its keys. A type that only has links needs none. */
  entities: z.record(name, z.array(lookup)),
  /** By `Type.field`. The field's own arguments are the query's other ones. */
  links: z.record(z.string(), call),
  /** The most entities in one request. */
  batchSize: z.int().min(1),
  /** The `adapt` block, with which another schema of the service can be composed into this artifact. */
  adapt: z.record(z.string(), z.unknown()),
});

export type Translation = z.output<typeof translationSchema>;
export type Lookup = z.output<typeof lookup>;
export type Call = z.output<typeof call>;
