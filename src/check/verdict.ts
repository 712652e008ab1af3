import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { problem } from "../diagnostics/problem.js";
import { type Approval, approvalsOf } from "./approvals/approval.js";
import { type Change, type JudgedChange, needsApproval, weakensProtection } from "./changes/change.js";
import type { Impact } from "./operations/impact.js";

export interface Judging {
  readonly approvals: readonly Approval[];
  readonly impact?: Impact | undefined;
  /** Lets through a breaking change that no known operation uses. */
  readonly allowUnused?: boolean | undefined;
}

export const asWarnings = (diagnostics: readonly Diagnostic[]): Diagnostic[] =>
  diagnostics.map((found) => ({ ...found, severity: "warning" }));

/** A change that breaks a known operation needs approval, even one that is safe for most clients. */
export function judgeChange(change: Change, { approvals, impact, allowUnused }: Judging): JudgedChange {
  const operations = impact?.users.get(change);
  const judged = { ...change, ...(operations && { operations }) };
  if (!needsApproval(change) && !impact?.broken.some(({ causes }) => causes.includes(change))) {
    return { ...judged, status: "passing" };
  }

  const reasons = new Set(approvalsOf(change, approvals).map(({ reason }) => reason));
  if (reasons.size > 0) return { ...judged, status: "approved", reason: [...reasons].join(" ") };
  const isUnused = allowUnused && operations?.length === 0 && !weakensProtection(change);
  return { ...judged, status: isUnused ? "unused" : "failing" };
}

/** An operation that approved changes break is a warning. */
export function judgeOperations({ approvals, impact }: Judging): Diagnostic[] {
  const broken = (impact?.broken ?? []).map(({ diagnostic, causes }): Diagnostic => {
    const isApproved = causes.length > 0 && causes.every((cause) => approvalsOf(cause, approvals).length > 0);
    return isApproved
      ? { ...diagnostic, severity: "warning", help: "The change is approved. Update the operation." }
      : diagnostic;
  });
  return [...(impact?.invalid ?? []), ...broken];
}

/**
 * Only a released graph shows that an approval has done its work: until then, publishing needs it. Each contract is
 * released apart, so only the approvals for `contract`, or for none, are judged.
 */
export function spentApprovals(
  approvals: readonly Approval[],
  changes: readonly Change[],
  contract?: string,
): Diagnostic[] {
  const needed = new Set(changes.flatMap((change) => approvalsOf(change, approvals)));
  return approvals
    .filter((approval) => approval.contract === contract && !needed.has(approval))
    .map(({ code, coordinate, location }) =>
      problem("APPROVAL_UNUSED", `The approval of ${code} for ${coordinate} is not needed against this release.`, {
        severity: "warning",
        coordinate,
        locations: [location],
        help: "Delete it once every environment has this release. Left in place, it would approve the same change again.",
      }),
    );
}
