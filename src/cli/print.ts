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
  const { readArtifact } = await import("../artifact/read.js");
  const artifact = await readArtifact(options.artifact);
  if (!artifact.ok) {
    const help = "Run `graphweld compose` first, or name the artifact with --artifact.";
    const diagnostics = artifact.diagnostics.map((found) =>
      found.code === "FILE_NOT_FOUND" ? { ...found, help } : found,
    );
    return { ok: false, diagnostics };
  }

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
        "an artifact, or supergraph SDL from another composer: a file or a URL",
        "supergraph.json",
      ),
  run: (options, { args }) => runPrint(args[0], options),
});
