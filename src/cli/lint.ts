import type { ComposeSettings } from "../compose/cache/compose-cached.js";
import { after, type Diagnostic, hasErrors } from "../diagnostics/diagnostic.js";
import { countOf, listOf } from "../diagnostics/wording.js";
import { type CacheFlags, cacheDirOption, cacheFolderOf, noCacheOption } from "./cache-flags.js";
import { defineCommand } from "./command.js";
import type { Report } from "./report.js";

type LintOptions = CacheFlags & { readonly config: string };

const nouns = { error: "error", warning: "warning", info: "note" };

function summaryOf(subgraphs: number, diagnostics: readonly Diagnostic[]): string {
  const counts = Object.entries(nouns).flatMap(([level, noun]) => {
    const count = diagnostics.filter(({ severity }) => severity === level).length;
    return count > 0 ? [countOf(count, noun)] : [];
  });
  return `Linted ${countOf(subgraphs, "subgraph")}: ${listOf(counts) || "no findings"}.`;
}

async function runLint(config: string, settings: ComposeSettings): Promise<Report> {
  const { loadProject } = await import("../compose/config/load-project.js");
  const project = await loadProject(config);
  if (!project.ok) return project;

  const { composeCached } = await import("../compose/cache/compose-cached.js");
  const composed = await composeCached(project.value, settings);
  if (!composed.ok) return after(project.diagnostics, composed);

  settings.onPhase?.("linting");
  const { graphOf } = await import("../check/graph.js");
  const { lint } = await import("../check/lint/lint.js");
  const graph = graphOf(composed.value, project.value, composed.diagnostics);
  const diagnostics = [...project.diagnostics, ...lint(graph, project.value.lint)];
  return {
    ok: !hasErrors(diagnostics),
    diagnostics,
    data: { version: composed.value.version },
    summary: summaryOf(project.value.subgraphs.length, diagnostics),
  };
}

export const lintCommand = defineCommand<LintOptions>({
  name: "lint",
  description: "Compose, then report every lint finding. Exits with 1 when one has the level error.",
  examples: ["graphweld lint", "graphweld lint --config graph/subgraphs.yaml --all-hints"],
  forCi: true,
  configure: (command) =>
    command
      .option("--config <file>", "the file that lists the subgraphs", "subgraphs.yaml")
      .addOption(cacheDirOption())
      .addOption(noCacheOption())
      .option("--all-hints", "show every warning and hint, however many there are"),
  async run(options) {
    const { withProgress } = await import("./output/progress.js");
    return withProgress((onPhase) => runLint(options.config, { cacheFolder: cacheFolderOf(options), onPhase }));
  },
});
