import { z } from "zod";
import type { ConfigNode, KeyPath } from "../../config/config-node.js";
import type { Config } from "../../config/read-config.js";
import type { Location } from "../../diagnostics/diagnostic.js";

export const DEFAULT_BATCH_SIZE = 100;

const graphqlName = z
  .string()
  .regex(/^(?!__)[_A-Za-z]\w*$/, "must be a GraphQL name: letters, digits and _, with no digit or __ at the start")
  .meta({ title: "name" });

const field = z.string().trim().min(1).meta({ title: "field" });

const argumentSources = z
  .record(z.string(), z.union([field, z.record(z.string(), field)]))
  .optional()
  .describe(
    "For each argument of the query, the entity's field that fills it, such as `isbn` or `shop.id`. An input object takes a mapping of its own. By default, arguments are matched by name.",
  );

const lookup = z.strictObject({
  key: z
    .union([field, z.array(field).min(1)])
    .describe("The fields that identify the entity, as in `isbn` or `sku shop { id }`."),
  query: field.describe("The service's query that fetches one entity by its key, or many by a list of keys."),
  arguments: argumentSources,
});

const link = z.strictObject({
  query: field.describe("The service's query that gives the field's value."),
  arguments: argumentSources,
});

export const adaptSchema = z.strictObject({
  entities: z
    .record(z.string(), z.union([lookup, z.array(lookup).min(1)]))
    .optional()
    .describe("The service's types that are entities, each with a key and a query, or with a list of those."),
  links: z
    .record(z.string(), link)
    .optional()
    .describe("Fields to add to entities of the graph, each under `Type.field`."),
  prefix: graphqlName.optional().describe("Goes in front of the name of each type and root field."),
  namespace: graphqlName.optional().describe("A field of Query and Mutation that holds the service's root fields."),
  rename: z
    .record(z.string(), graphqlName)
    .optional()
    .describe("New names, under the service's own: `Type`, `Type.field`, `Type.field(argument:)` or `Enum.VALUE`."),
  hide: z
    .array(z.string().trim().min(1))
    .optional()
    .describe("What to leave out of the graph, by the service's own names. `*` stands for any part of a name."),
  batch_size: z
    .int()
    .min(1)
    .optional()
    .describe(`The most entities in one request to the service. The default is ${DEFAULT_BATCH_SIZE}.`),
});

export type AdaptSettings = z.output<typeof adaptSchema>;
export type LookupSettings = z.output<typeof lookup>;
export type LinkSettings = z.output<typeof link>;
export type ArgumentSources = NonNullable<LinkSettings["arguments"]>;

/** A plain service's `adapt` block, as plain data. */
export interface Adaptation {
  readonly settings: AdaptSettings;
  /** Where each part is written, by `placeId`. Empty for a block that an artifact carried. */
  readonly places: Readonly<Record<string, { readonly key: Location; readonly value: Location }>>;
}

export const placeId = (path: KeyPath): string => JSON.stringify(path);

function* pathsIn(node: ConfigNode | undefined, path: KeyPath): Iterable<KeyPath> {
  yield path;
  const children = node?.kind === "map" ? node.entries : node?.kind === "list" ? node.items.entries() : [];
  for (const [key, child] of children) yield* pathsIn(child, [...path, key]);
}

/** `at` leads to the block in `config`. */
export function adaptationAt(settings: AdaptSettings, at: KeyPath, config: Config<unknown>): Adaptation {
  const places = Array.from(pathsIn(config.nodeAt(at), []), (path) => {
    const full = [...at, ...path];
    return [placeId(path), { key: config.locateKey(full), value: config.locate(full) }];
  });
  return { settings, places: Object.fromEntries(places) };
}
