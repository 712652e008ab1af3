import { existsSync } from "node:fs";
import type { Artifact } from "../artifact/artifact.js";
import type { Outcome } from "../diagnostics/diagnostic.js";
import { refuse } from "../diagnostics/problem.js";
import { displayPath } from "../diagnostics/source.js";
import { defineCommand } from "./command.js";
import type { Report } from "./report.js";

type TypesOptions = {
  readonly artifact?: string;
  readonly config?: string;
  readonly operations?: readonly string[];
  readonly out?: string;
};

const DEFAULT_CONFIG = "subgraphs.yaml";
const DEFAULT_ARTIFACT = "supergraph.json";

/** The config comes first, because an artifact beside it may be stale. A client's repository has only the artifact. */
async function graphFor({ artifact, config }: TypesOptions): Promise<Outcome<Artifact>> {
  if (artifact !== undefined && config !== undefined) {
    return refuse("USAGE", "--artifact and --config each name a graph.", { help: "Leave one out." });
  }
  const hasOnlyArtifact = config === undefined && !existsSync(DEFAULT_CONFIG) && existsSync(DEFAULT_ARTIFACT);
  if (artifact !== undefined || hasOnlyArtifact) {
    const { readNamedArtifact } = await import("./named-artifact.js");
    return readNamedArtifact(artifact ?? DEFAULT_ARTIFACT);
  }
  const { compose } = await import("../compose/compose-config.js");
  return compose({ config: config ?? DEFAULT_CONFIG });
}

async function runTypes(options: TypesOptions): Promise<Report> {
  const { operations, out = "-" } = options;
  const artifact = await graphFor(options);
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
    "graphweld types --artifact https://graph.example.com/supergraph.json",
    'graphweld types --operations "src/**/*.graphql" --out src/graph.ts',
  ],
  printsDocument: true,
  configure: (command) =>
    command
      .option("--artifact <graph>", "the graph: a file, a URL, or a store with an optional #channel")
      .option(
        "--config <file>",
        "compose this config instead (default: subgraphs.yaml, or else supergraph.json is read)",
      )
      .option("--operations <glob...>", "also type the operations and fragments in these files")
      .option("--out <file>", "where to write the types (default: stdout)"),
  run: runTypes,
});
