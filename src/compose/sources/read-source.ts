import { allOf, type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import type { SourceText } from "../../diagnostics/source.js";
import type { RemoteSchema } from "./fetch-sdl.js";
import type { FileTree } from "./file-tree.js";
import { type FilePattern, findFiles } from "./find-files.js";
import { MAX_SCHEMA_BYTES } from "./limits.js";
import type { RemoteSchemas } from "./remote-schemas.js";

/** Where a subgraph's SDL comes from. */
export type SchemaSource =
  | { readonly kind: "files"; readonly folder: string; readonly patterns: readonly FilePattern[] }
  | { readonly kind: "inline"; readonly source: SourceText }
  | ({ readonly kind: "url" } & RemoteSchema);

export interface ReadContext {
  readonly files: FileTree;
  readonly signal?: AbortSignal | undefined;
  readonly remotes?: RemoteSchemas | undefined;
  /** The characters that the project may still take in. Reading stops when it falls below zero. */
  readonly allowance: { remaining: number };
}

async function* partsOf(name: string, schema: SchemaSource, context: ReadContext): AsyncIterable<Outcome<SourceText>> {
  if (schema.kind === "inline") {
    yield succeed(schema.source);
  } else if (schema.kind === "url") {
    const { fetchSchema } = await import("./fetch-schema.js");
    yield context.remotes?.latest(name, schema) ?? fetchSchema(name, schema, context.signal);
  } else {
    for (const file of await findFiles(schema.patterns, schema.folder, context.files)) {
      if (!file.ok) yield file;
      else yield context.files.readText(file.value.path, { maxBytes: MAX_SCHEMA_BYTES, namedAt: file.value.namedAt });
    }
  }
}

/** One subgraph's SDL, in one or more parts, or all that is wrong with them. */
export async function readSource(
  name: string,
  schema: SchemaSource,
  context: ReadContext,
): Promise<Outcome<SourceText[]>> {
  const parts: Outcome<SourceText>[] = [];
  for await (const part of partsOf(name, schema, context)) {
    parts.push(part);
    if (part.ok) context.allowance.remaining -= part.value.text.length;
    if (context.allowance.remaining < 0) break;
  }
  const read = allOf(parts);
  const diagnostics = read.diagnostics.map((each) => ({
    ...each,
    locations: each.locations.map((location) => ({ ...location, subgraph: name })),
  }));
  return { ...read, diagnostics };
}
