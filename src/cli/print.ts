import { Argument } from "commander";
import { type Outcome, succeed } from "../diagnostics/diagnostic.js";
import { defineCommand } from "./command.js";
import type { Report } from "./report.js";

type PrintOptions = { readonly artifact: string };

async function sdlOf(schema: string | undefined, supergraphSdl: string): Promise<Outcome<string>> {
  if (schema === "supergraph") return succeed(supergraphSdl.replace(/\n?$/, "\n"));
  const { buildApiSchema } = await import("../artifact/api-schema.js");
  const api = buildApiSchema(supergraphSdl);
  return api.ok ? succeed(api.value.print()) : api;
}

async function runPrint(schema: string | undefined, options: PrintOptions): Promise<Report> {
  const { readNamedArtifact } = await import("./named-artifact.js");
  const artifact = await readNamedArtifact(options.artifact);
  if (!artifact.ok) return artifact;

  const sdl = await sdlOf(schema, artifact.value.supergraphSdl);
  if (!sdl.ok) return sdl;
  return { ...sdl, data: { version: artifact.value.version, sdl: sdl.value }, document: sdl.value };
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
        "--artifact <file>",
        "an artifact, or supergraph SDL from another composer: a file, a URL, or a store with an optional #channel",
        "supergraph.json",
      ),
  run: (options, { args }) => runPrint(args[0], options),
});
