import type { Diagnostic, Location } from "../../diagnostics/diagnostic.js";
import { problem } from "../../diagnostics/problem.js";

/** The keys that can say where a schema comes from, in Rover's order: it takes the first, and ignores the others. */
const SOURCES = ["file", "subgraph_url", "graphref", "sdl"] as const;

type SourceKey = (typeof SOURCES)[number];
type SchemaKeys = Readonly<Record<string, unknown>>;

const companions: Readonly<Record<string, SourceKey>> = { subgraph: "graphref" };

/** `check --live` reads these, wherever the schema comes from. */
const alwaysUsed: ReadonlySet<string> = new Set(["introspection_headers", "introspection_timeout"]);

/** The key of a subgraph's `schema` that counts. */
export function chosenSource(schema: SchemaKeys): SourceKey | undefined {
  return SOURCES.find((key) => schema[key] !== undefined);
}

/** A warning for each key of a subgraph's `schema` that plays no part in reading it. */
export function unusedKeys(name: string, schema: SchemaKeys, locateKey: (key: string) => Location): Diagnostic[] {
  const chosen = chosenSource(schema);
  return Object.keys(schema)
    .filter((key) => schema[key] !== undefined && !alwaysUsed.has(key) && (companions[key] ?? key) !== chosen)
    .map((key) =>
      problem("CONFIG_KEY_UNUSED", `The schema of ${name} comes from ${chosen}, so ${key} is not used to read it.`, {
        severity: "warning",
        locations: [{ ...locateKey(key), subgraph: name }],
        help:
          key === "subgraph_url"
            ? `Remove ${chosen} to fetch the schema. If this is only where requests go, make it the routing_url.`
            : `Remove ${key}.`,
      }),
    );
}
