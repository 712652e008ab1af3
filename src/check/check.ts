import { dirname, join } from "node:path";
import { type ComposeSettings, composeCached } from "../compose/cache/compose-cached.js";
import { loadProject } from "../compose/config/load-project.js";
import { after, type Diagnostic, hasErrors, type Outcome, succeed } from "../diagnostics/diagnostic.js";
import { approve } from "./approvals/approve.js";
import { APPROVALS_FOLDER, readApprovals } from "./approvals/folder.js";
import { type BaseInfo, type GraphsRequest, loadGraphs } from "./base/load-graphs.js";
import type { JudgedChange } from "./changes/change.js";
import { compareAll } from "./contracts/compare.js";
import { type ContractPair, pairContracts } from "./contracts/pairs.js";
import { newFindings } from "./lint/new-findings.js";
import { findDrift, type LiveRequest, type LiveResult } from "./live/find-drift.js";
import type { ClientOperation } from "./operations/assemble.js";
import { withoutNonUse } from "./operations/impact.js";
import type { KnownOperations } from "./operations/read-operations.js";
import { judgeChange, judgeOperations, spentApprovals } from "./verdict.js";

export interface CheckRequest extends GraphsRequest {
  readonly approvals?: string | undefined;
  /** Globs. */
  readonly operations?: readonly string[] | undefined;
  /** Those behind REST routes. Alone, they do not show that anything is unused. */
  readonly routes?: readonly ClientOperation[] | undefined;
  readonly allowUnused?: boolean | undefined;
  readonly approve?: boolean | undefined;
  readonly reason?: string | undefined;
}

export interface CheckResult {
  readonly passed: boolean;
  readonly version: string;
  readonly about: BaseInfo;
  readonly isCompared: boolean;
  readonly changes: readonly JudgedChange[];
  readonly contracts: readonly { name: string; status: ContractPair["status"]; version: string | undefined }[];
  /** The file that `approve` wrote. */
  readonly approvalFile: string | undefined;
  readonly operationCount: number | undefined;
  readonly live: LiveResult | undefined;
}

async function knownOperations(globs: readonly string[] | undefined): Promise<Outcome<KnownOperations | undefined>> {
  if (!globs) return succeed(undefined);
  const { readOperations } = await import("./operations/read-operations.js");
  return readOperations(globs);
}

/** A glob may match a route's file too. Undefined when nothing is known of any client. */
function allOperations(known: KnownOperations | undefined, routes: readonly ClientOperation[] = []) {
  if (!known) return routes.length > 0 ? routes : undefined;
  const placeOf = ({ location: { file, line, column } }: ClientOperation) => `${file}:${line}:${column}`;
  const routed = new Set(routes.map(placeOf));
  return [...routes, ...known.operations.filter((operation) => !routed.has(placeOf(operation)))];
}

function gapsOf({ gaps }: KnownOperations, allowUnused: boolean | undefined): readonly Diagnostic[] {
  const note = " Until then, --allow-unused lets nothing through.";
  return allowUnused ? gaps.map((gap) => ({ ...gap, help: `${gap.help ?? ""}${note}`.trim() })) : gaps;
}

/** Composes the graph, compares it with its base, and judges each difference. With `live`, also asks its subgraphs. */
export async function check(request: CheckRequest, live?: LiveRequest): Promise<Outcome<CheckResult>> {
  const folder = request.approvals ?? join(dirname(request.config), APPROVALS_FOLDER);
  const approvals = await readApprovals(folder);
  if (!approvals.ok) return approvals;
  const known = await knownOperations(request.operations);
  if (!known.ok) return known;

  const graphs = await loadGraphs(request);
  if (!graphs.ok) return graphs;
  const { base, head, about } = graphs.value;

  const pairs = await pairContracts(graphs.value, request.base);
  if (!pairs.ok) return after(graphs.diagnostics, pairs);
  const operations = allOperations(known.value, request.routes);
  const { changes: found, impact } = compareAll(graphs.value, pairs.value, operations);
  const rules = {
    approvals: approvals.value,
    impact: impact && !known.value ? withoutNonUse(impact) : impact,
    allowUnused: request.allowUnused && known.value?.gaps.length === 0,
  };
  const failing = request.approve ? found.filter((change) => judgeChange(change, rules).status === "failing") : [];
  const approved = failing.length > 0 ? await approve(folder, failing, request.reason) : succeed(undefined);
  if (!approved.ok) return after(graphs.diagnostics, approved);

  const drift = live && (await findDrift(graphs.value.project, live));
  const judging = { ...rules, ...approved.value };
  const changes = found.map((change) => judgeChange(change, judging));
  const diagnostics: Diagnostic[] = [
    ...graphs.diagnostics,
    ...pairs.diagnostics,
    ...newFindings(base, head, graphs.value.project.lint),
    ...(base && about.kind === "artifact" ? spentApprovals(approvals.value, found, base.artifact.contract?.name) : []),
    ...approved.diagnostics,
    ...(known.value ? gapsOf(known.value, request.allowUnused) : []),
    ...judgeOperations(judging),
    ...(drift?.diagnostics ?? []),
  ];
  const passed = !hasErrors(diagnostics) && changes.every(({ status }) => status !== "failing");
  const { version } = head.artifact;
  return succeed(
    {
      passed,
      version,
      about,
      isCompared: base !== undefined,
      changes,
      contracts: pairs.value.map(({ contract, status, head }) => ({
        name: contract.name,
        status,
        version: head?.artifact.version,
      })),
      approvalFile: approved.value?.file,
      operationCount: operations?.length,
      live: drift?.value,
    },
    diagnostics,
  );
}

/** Composes the graph and asks its subgraphs, with no base. */
export async function checkLive(
  config: string,
  live: LiveRequest,
  settings: ComposeSettings = {},
): Promise<Outcome<{ version: string; live: LiveResult }>> {
  const project = await loadProject(config);
  if (!project.ok) return project;
  const composed = await composeCached(project.value, settings);
  if (!composed.ok) return after(project.diagnostics, composed);
  settings.onPhase?.("asking the running subgraphs");
  const drift = await findDrift(project.value, live);
  return succeed({ version: composed.value.version, live: drift.value }, [
    ...project.diagnostics,
    ...drift.diagnostics,
  ]);
}
