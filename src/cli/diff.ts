import { countChanges, describeBase } from "../check/summary.js";
import { allOf } from "../diagnostics/diagnostic.js";
import { defineCommand } from "./command.js";
import type { Report } from "./report.js";

async function runDiff(references: readonly string[], config: string): Promise<Report> {
  const { readGraph } = await import("../check/base/load-graphs.js");
  const read = allOf(await Promise.all(references.map((reference) => readGraph(reference, config))));
  const [old, now] = read.ok ? read.value : [];
  if (!old || !now) return { ...read, changes: [] };

  const { findChanges } = await import("../check/changes/find-changes.js");
  const { judgeChange } = await import("../check/verdict.js");
  const changes = findChanges(old.graph, now.graph).map((change) => judgeChange(change, { approvals: [] }));
  return {
    ok: changes.every(({ status }) => status !== "failing"),
    diagnostics: read.diagnostics,
    changes,
    data: { old: old.about, new: now.about },
    summary: `From ${describeBase(old.about)} to ${describeBase(now.about)}: ${countChanges(changes)}.`,
  };
}

export const diffCommand = defineCommand<{ readonly config: string }>({
  name: "diff",
  description: "List the changes between two graphs. Exits with 1 when one breaks clients or weakens protection.",
  examples: ["graphweld diff released.json supergraph.json", "graphweld diff v1.4.0 v1.5.0"],
  forCi: true,
  configure: (command) =>
    command
      .argument("<old>", "a git ref, an artifact's file or URL, or a store with an optional #channel")
      .argument("<new>", "the same")
      .option("--config <file>", "the file that lists the subgraphs, for a git ref", "subgraphs.yaml")
      .option("--all-hints", "show every safe change, however many there are"),
  run: ({ config }, { args }) => runDiff(args, config),
});
