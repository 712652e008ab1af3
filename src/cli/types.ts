import { displayPath } from "../diagnostics/source.js";
import { defineCommand } from "./command.js";
import type { Report } from "./report.js";

type TypesOptions = { readonly artifact: string; readonly operations?: readonly string[]; readonly out?: string };

async function runTypes({ artifact: reference, operations, out = "-" }: TypesOptions): Promise<Report> {
  const { readNamedArtifact } = await import("./named-artifact.js");
  const artifact = await readNamedArtifact(reference);
  if (!artifact.ok) return artifact;

  const { generateTypes, writeTypes } = await import("../types/generate.js");
  const { supergraphSdl, version } = artifact.value;
  const types = await generateTypes({ supergraphSdl, operations, project: process.cwd() });
  if (!types.ok) return types;
  if (out === "-") return { ...types, data: { version, types: types.value }, document: types.value };

  const written = await writeTypes(out, types.value);
  if (!written.ok) return written;
  const file = displayPath(out);
  return { ...written, data: { version, file }, summary: `Wrote the types of version ${version} to ${file}.` };
}

export const typesCommand = defineCommand<TypesOptions>({
  name: "types",
  description: "Write TypeScript types for the API schema, and for client operations.",
  examples: [
    "graphweld types --out src/graph.ts",
    'graphweld types --operations "src/**/*.graphql" --out src/graph.ts',
  ],
  printsDocument: true,
  configure: (command) =>
    command
      .option("--artifact <file>", "the graph: a file, a URL, or a store with an optional #channel", "supergraph.json")
      .option("--operations <glob...>", "also type the operations and fragments in these files")
      .option("--out <file>", "where to write the types (default: stdout)"),
  run: runTypes,
});
