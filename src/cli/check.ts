import type { CheckRequest, CheckResult } from "../check/check.js";
import type { LiveRequest, LiveResult } from "../check/live/find-drift.js";
import { countChanges, describeBase } from "../check/summary.js";
import type { ComposeSettings } from "../compose/cache/compose-cached.js";
import { hasErrors } from "../diagnostics/diagnostic.js";
import { refuse } from "../diagnostics/problem.js";
import { countOf } from "../diagnostics/wording.js";
import { type CacheFlags, cacheDirOption, cacheFolderOf, noCacheOption } from "./cache-flags.js";
import { defineCommand } from "./command.js";
import type { LiveFlags } from "./live-request.js";
import { headerOption, timeoutOption } from "./remote-flags.js";
import type { Report } from "./report.js";
import { routingUrlOption, subgraphOption } from "./swap-flags.js";

type CheckOptions = Omit<CheckRequest, "base" | "routes" | keyof ComposeSettings> &
  CacheFlags &
  LiveFlags & { readonly base?: string; readonly live?: boolean };

const baseFlags = ["operations", "subgraph", "routingUrl", "approve", "approvals"] as const;
const liveFlags = ["header", "timeout"] as const;

function liveSummary({ subgraphs }: LiveResult): string {
  const counts = (["matching", "drifted", "unreachable", "skipped"] as const).flatMap((state) => {
    const { length } = subgraphs.filter(({ status }) => status === state);
    return length > 0 ? [`${length} ${state}`] : [];
  });
  return `Running subgraphs: ${counts.join(", ")}.`;
}

function contractSummary({ contracts, changes }: CheckResult): string {
  const states = contracts.map(({ name, status }) => {
    const own = changes.filter(({ contract, contracts }) => contract === name || contracts?.includes(name));
    return `${name} (${status === "compared" ? countChanges(own) : status.replace("-", " ")})`;
  });
  return `Contracts: ${states.join(", ")}.`;
}

function summaryOf(result: CheckResult): string {
  const { passed, about, isCompared, changes, contracts, approvalFile, operationCount, live } = result;
  const failing = changes.filter(({ status }) => status === "failing").length;
  return [
    isCompared
      ? `Compared with ${describeBase(about)}: ${countChanges(changes)}.`
      : `The graph composes. There is nothing to compare it with at ${describeBase(about)}.`,
    contracts.length > 0 && contractSummary(result),
    operationCount !== undefined && `Checked ${countOf(operationCount, "client operation")}.`,
    live && liveSummary(live),
    approvalFile && `Wrote ${approvalFile}. Commit it with the change.`,
    failing > 0
      ? `The check fails: ${countOf(failing, "change")} ${failing === 1 ? "needs" : "need"} approval. If that is meant, run it again with --approve --reason "…".`
      : `The check ${passed ? "passes" : "fails"}.`,
  ]
    .filter(Boolean)
    .join("\n");
}

async function runLiveAlone(config: string, request: LiveRequest, settings: ComposeSettings): Promise<Report> {
  const { checkLive } = await import("../check/check.js");
  const checked = await checkLive(config, request, settings);
  if (!checked.ok) return { ...checked, changes: [] };
  const ok = !hasErrors(checked.diagnostics);
  const summary = `${liveSummary(checked.value.live)}\nThe check ${ok ? "passes" : "fails"}.`;
  return { ok, diagnostics: checked.diagnostics, changes: [], data: checked.value, summary };
}

function misuseOf(options: CheckOptions): Report | undefined {
  for (const [needed, flags] of [
    ["base", baseFlags],
    ["live", liveFlags],
  ] as const) {
    const idle = options[needed] === undefined && flags.find((flag) => options[flag] !== undefined);
    if (!idle) continue;
    const flag = idle.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`);
    return refuse("USAGE", `--${flag} has no effect without --${needed}.`, {
      help: `Add --${needed}, or leave it out.`,
    });
  }
  if (options.reason !== undefined && !options.approve) {
    return refuse("USAGE", "--reason has no effect without --approve.", { help: "Add --approve, or leave it out." });
  }
  if (options.allowUnused && !options.operations) {
    return refuse("USAGE", "--allow-unused needs the operations that clients use.", { help: "Add --operations." });
  }
  return undefined;
}

async function runCheck(options: CheckOptions, settings: ComposeSettings): Promise<Report> {
  const misuse = misuseOf(options);
  if (misuse) return misuse;
  const request = options.live ? await (await import("./live-request.js")).readLiveRequest(options) : undefined;
  if (request && !request.ok) return request;

  const { base } = options;
  if (base === undefined) {
    if (request) return runLiveAlone(options.config, request.value, settings);
    return refuse("USAGE", "Required option '--base <graph>' not specified.", {
      help: "Add --base origin/main, or --live to compare with the running subgraphs.",
    });
  }
  const routes = await (await import("./route-operations.js")).readRouteOperations(options.gatewayConfig);
  if (!routes.ok) return { ...routes, changes: [] };
  const { check } = await import("../check/check.js");
  const checked = await check({ ...options, ...settings, base, routes: routes.value }, request?.value);
  if (!checked.ok) return { ...checked, changes: [] };

  const { passed, changes, version, about, contracts, approvalFile, live } = checked.value;
  return {
    ok: passed,
    diagnostics: checked.diagnostics,
    changes,
    data: { version, base: about, contracts, approvalFile, live },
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
    "graphweld check --live --gateway-config staging.yaml",
  ],
  forCi: true,
  configure: (command) =>
    command
      .option(
        "--base <graph>",
        "what to compare with: a git ref, an artifact's file or URL, or a store with an optional #channel",
      )
      .option("--config <file>", "the file that lists the subgraphs", "subgraphs.yaml")
      .option("--operations <glob...>", "client operations: .graphql files, source files or persisted-query manifests")
      .option("--allow-unused", "let through breaking changes that none of those operations uses")
      .addOption(subgraphOption())
      .addOption(routingUrlOption())
      .addOption(cacheDirOption())
      .addOption(noCacheOption())
      .option("--approve", "write the failing changes to a new approval file")
      .option("--reason <text>", "why they are approved")
      .option("--approvals <folder>", "where approval files are (default: graphweld-approvals, beside the config)")
      .option("--live", "report where running subgraphs differ from their SDL files; --base is then optional")
      .option(
        "--gateway-config <file>",
        "the gateway's config, for its REST routes and subgraph URLs (default: gateway.yaml, if there is one)",
      )
      .addOption(headerOption("every subgraph that --live asks"))
      .addOption(timeoutOption())
      .option("--all-hints", "show every warning, hint and safe change, however many there are"),
  async run(options) {
    const { withProgress } = await import("./output/progress.js");
    return withProgress((onPhase) => runCheck(options, { cacheFolder: cacheFolderOf(options), onPhase }));
  },
});
