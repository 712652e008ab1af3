import { Argument } from "commander";
import type { Artifact } from "../artifact/artifact.js";
import { type Diagnostic, type Outcome, succeed } from "../diagnostics/diagnostic.js";
import { problem } from "../diagnostics/problem.js";
import { listOf } from "../diagnostics/wording.js";
import { defineCommand } from "./command.js";
import type { Report } from "./report.js";

type PrintOptions = { readonly artifact: string };

async function sdlOf(schema: string | undefined, supergraphSdl: string): Promise<Outcome<string>> {
  if (schema === "supergraph") return succeed(supergraphSdl.replace(/\n?$/, "\n"));
  const { buildApiSchema } = await import("../artifact/api-schema.js");
  const api = buildApiSchema(supergraphSdl);
  return api.ok ? succeed(api.value.print()) : api;
}

function translationWarnings({ subgraphs }: Artifact): Diagnostic[] {
  const names = subgraphs.filter(({ translation }) => translation).map(({ name }) => name);
  if (names.length === 0) return [];
  const message = `Other routers cannot serve this supergraph: requests to ${listOf(names)} must be translated.`;
  const help = "Serve the artifact itself, with `graphweld serve` or artifactManager.";
  return [problem("ARTIFACT_NEEDS_TRANSLATION", message, { severity: "warning", help })];
}

async function runPrint(schema: string | undefined, options: PrintOptions): Promise<Report> {
  const { readNamedArtifact } = await import("./named-artifact.js");
  const artifact = await readNamedArtifact(options.artifact);
  if (!artifact.ok) return artifact;

  const sdl = await sdlOf(schema, artifact.value.supergraphSdl);
  if (!sdl.ok) return sdl;
  const diagnostics = [...sdl.diagnostics, ...(schema === "supergraph" ? translationWarnings(artifact.value) : [])];
  return { ...sdl, diagnostics, data: { version: artifact.value.version, sdl: sdl.value }, document: sdl.value };
}

export const printCommand = defineCommand<PrintOptions>({
  name: "print",
  description: "Print an artifact's schema as plain SDL.",
  examples: ["graphweld print api > schema.graphql", "graphweld print supergraph --artifact build/supergraph.json"],
  printsDocument: true,
  configure: (command) =>
    command
      .addArgument(
        new Argument("<schema>", "the supergraph, for another router, or the API that clients see").choices([
          "supergraph",
          "api",
        ]),
      )
      .option(
        "--artifact <graph>",
        "an artifact, or supergraph SDL from another composer: a file, a URL, or a store with an optional #channel",
        "supergraph.json",
      ),
  run: (options, { args }) => runPrint(args[0], options),
});
