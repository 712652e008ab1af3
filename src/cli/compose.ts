import { after } from "../diagnostics/diagnostic.js";
import { displayPath } from "../diagnostics/source.js";
import { countOf } from "../diagnostics/wording.js";
import { defineCommand } from "./command.js";
import type { Report } from "./report.js";

type ComposeOptions = { readonly config: string; readonly out: string };

async function runCompose(options: ComposeOptions): Promise<Report> {
  const { loadProject } = await import("../compose/config/load-project.js");
  const project = await loadProject(options.config);
  if (!project.ok) return project;

  const { composeProject } = await import("../compose/compose.js");
  const composed = after(project.diagnostics, composeProject(project.value));
  if (!composed.ok) return composed;

  const { serializeArtifact } = await import("../artifact/artifact.js");
  const { writeAtomically } = await import("../artifact/atomic-write.js");
  const written = after(composed.diagnostics, await writeAtomically(options.out, serializeArtifact(composed.value)));
  if (!written.ok) return written;

  const { version, digest, subgraphs } = composed.value;
  const artifact = displayPath(options.out);
  return {
    ...written,
    data: { version, digest, artifact, subgraphs: subgraphs.map(({ name }) => name) },
    summary: `Composed ${countOf(subgraphs.length, "subgraph")} into ${artifact}, version ${version}.`,
  };
}

export const composeCommand = defineCommand<ComposeOptions>({
  name: "compose",
  description: "Compose the subgraphs, report their conflicts, and write the supergraph artifact.",
  examples: ["graphweld compose", "graphweld compose --config graph/subgraphs.yaml --out build/supergraph.json"],
  configure: (command) =>
    command
      .option("--config <file>", "the file that lists the subgraphs", "subgraphs.yaml")
      .option("--out <file>", "where to write the artifact", "supergraph.json")
      .option("--all-hints", "show every warning and hint, however many there are"),
  run: runCompose,
});
