import { dirname, join } from "node:path";
import { after, type Diagnostic, hasErrors, type Outcome, succeed } from "../diagnostics/diagnostic.js";
import { problem } from "../diagnostics/problem.js";
import { APPROVALS_FOLDER, readApprovals, writeApproval } from "./approvals/folder.js";
import { type BaseInfo, type GraphsRequest, loadGraphs } from "./base/load-graphs.js";
import type { JudgedChange } from "./changes/change.js";
import { findChanges } from "./changes/find-changes.js";
import { judgeChange, spentApprovals } from "./verdict.js";

export interface CheckRequest extends GraphsRequest {
  readonly approvals?: string | undefined;
  readonly approve?: boolean | undefined;
  readonly reason?: string | undefined;
}

export interface CheckResult {
  readonly passed: boolean;
  readonly version: string;
  readonly about: BaseInfo;
  readonly isCompared: boolean;
  readonly changes: readonly JudgedChange[];
  /** The file that `approve` wrote. */
  readonly approvalFile: string | undefined;
}

async function approveFailing(
  changes: readonly JudgedChange[],
  folder: string,
  given: string | undefined,
): Promise<Outcome<{ changes: readonly JudgedChange[]; file?: string }>> {
  const failing = changes.filter(({ status }) => status === "failing");
  if (failing.length === 0) return succeed({ changes });
  const reason = given?.trim() || "No reason was given.";
  const written = await writeApproval(folder, failing, reason);
  if (!written.ok) return written;

  const unexplained = problem("APPROVAL_WITHOUT_REASON", `${written.value} gives no reason.`, {
    severity: "warning",
    locations: [{ file: written.value, line: 2, column: 1 }],
    help: 'Write one into the file for its reviewer. Next time, add --reason "…".',
  });
  const approved = changes.map(
    (change): JudgedChange => (change.status === "failing" ? { ...change, status: "approved", reason } : change),
  );
  return succeed({ changes: approved, file: written.value }, given?.trim() ? [] : [unexplained]);
}

/** Composes the graph, compares it with its base, and judges each difference. */
export async function check(request: CheckRequest): Promise<Outcome<CheckResult>> {
  const folder = request.approvals ?? join(dirname(request.config), APPROVALS_FOLDER);
  const approvals = await readApprovals(folder);
  if (!approvals.ok) return approvals;

  const graphs = await loadGraphs(request);
  if (!graphs.ok) return graphs;
  const { base, head, about } = graphs.value;

  const found = base ? findChanges(base, head) : [];
  const judged = found.map((change) => judgeChange(change, { approvals: approvals.value }));
  const settled = request.approve
    ? await approveFailing(judged, folder, request.reason)
    : succeed({ changes: judged, file: undefined });
  if (!settled.ok) return after(graphs.diagnostics, settled);
  const { changes, file } = settled.value;

  const diagnostics: Diagnostic[] = [
    ...graphs.diagnostics,
    ...(base && about.kind === "artifact" ? spentApprovals(approvals.value, found) : []),
    ...settled.diagnostics,
  ];
  const passed = !hasErrors(diagnostics) && changes.every(({ status }) => status !== "failing");
  const { version } = head.artifact;
  return succeed({ passed, version, about, isCompared: base !== undefined, changes, approvalFile: file }, diagnostics);
}
