import type { CheckRequest, CheckResult } from "../check/check.js";
import { countChanges, describeBase } from "../check/summary.js";
import { refuse } from "../diagnostics/problem.js";
import { countOf } from "../diagnostics/wording.js";
import { defineCommand } from "./command.js";
import type { Report } from "./report.js";
import { routingUrlOption, subgraphOption } from "./swap-flags.js";

type CheckOptions = { readonly [Key in keyof CheckRequest]: CheckRequest[Key] };

function summaryOf({ passed, about, isCompared, changes, approvalFile, operationCount }: CheckResult): string {
  const failing = changes.filter(({ status }) => status === "failing").length;
  return [
    isCompared
      ? `Compared with ${describeBase(about)}: ${countChanges(changes)}.`
      : `The graph composes. There is nothing to compare it with at ${describeBase(about)}.`,
    operationCount !== undefined && `Checked ${countOf(operationCount, "client operation")}.`,
    approvalFile && `Wrote ${approvalFile}. Commit it with the change.`,
    failing > 0
      ? `The check fails: ${countOf(failing, "change")} ${failing === 1 ? "needs" : "need"} approval. If that is meant, run it again with --approve --reason "…".`
      : `The check ${passed ? "passes" : "fails"}.`,
  ]
    .filter(Boolean)
    .join("\n");
}

async function runCheck(options: CheckOptions): Promise<Report> {
  if (options.reason !== undefined && !options.approve) {
    return refuse("USAGE", "--reason has no effect without --approve.", { help: "Add --approve, or leave it out." });
  }
  if (options.allowUnused && !options.operations) {
    return refuse("USAGE", "--allow-unused needs the operations that clients use.", { help: "Add --operations." });
  }
  const { check } = await import("../check/check.js");
  const checked = await check(options);
  if (!checked.ok) return { ...checked, changes: [] };

  const { passed, changes, version, about, approvalFile } = checked.value;
  return {
    ok: passed,
    diagnostics: checked.diagnostics,
    changes,
    data: { version, base: about, approvalFile },
    summary: summaryOf(checked.value),
  };
}

export const checkCommand = defineCommand<CheckOptions>({
  name: "check",
  description: "Compose, then report what the change does to clients and to the federation.",
  examples: [
    "graphweld check --base origin/main",
    'graphweld check --base origin/main --operations "web/src/**/*.{ts,tsx,graphql}"',
    "graphweld check --base https://graph.example.com/supergraph.json --subgraph reviews=schema.graphql",
    'graphweld check --base origin/main --approve --reason "No client has used it since March."',
  ],
  forCi: true,
  configure: (command) =>
    command
      .requiredOption(
        "--base <graph>",
        "what to compare with: a git ref, an artifact's file or URL, or a store with an optional #channel",
      )
      .option("--config <file>", "the file that lists the subgraphs", "subgraphs.yaml")
      .option("--operations <glob...>", "client operations: .graphql files, source files or persisted-query manifests")
      .option("--allow-unused", "let through breaking changes that none of those operations uses")
      .addOption(subgraphOption())
      .addOption(routingUrlOption())
      .option("--no-cache", "compose the base afresh, and keep nothing for a later run")
      .option("--approve", "write the failing changes to a new approval file")
      .option("--reason <text>", "why they are approved")
      .option("--approvals <folder>", "where approval files are (default: graphweld-approvals, beside the config)")
      .option("--all-hints", "show every warning, hint and safe change, however many there are"),
  run: runCheck,
});
