import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { problem } from "../diagnostics/problem.js";
import { type Approval, approvalsOf } from "./approvals/approval.js";
import {
  type Change,
  type JudgedChange,
  needsApproval,
  type OperationRef,
  weakensProtection,
} from "./changes/change.js";

/** What the known client operations say about a set of changes. */
export interface Impact {
  /** The operations that each change affects. */
  readonly users: ReadonlyMap<Change, readonly OperationRef[]>;
  /** The changes that make some operation invalid, which a change that is safe for most clients can also do. */
  readonly culprits: ReadonlySet<Change>;
}

export interface Judging {
  readonly approvals: readonly Approval[];
  readonly impact?: Impact | undefined;
  /** Lets through a breaking change that no known operation uses. */
  readonly allowUnused?: boolean | undefined;
}

export function judgeChange(change: Change, { approvals, impact, allowUnused }: Judging): JudgedChange {
  const operations = impact && (impact.users.get(change) ?? []);
  const judged = { ...change, ...(operations && { operations }) };
  if (!needsApproval(change) && !impact?.culprits.has(change)) return { ...judged, status: "passing" };

  const reasons = new Set(approvalsOf(change, approvals).map(({ reason }) => reason));
  if (reasons.size > 0) return { ...judged, status: "approved", reason: [...reasons].join(" ") };
  const isUnused = allowUnused && operations?.length === 0 && !weakensProtection(change);
  return { ...judged, status: isUnused ? "unused" : "failing" };
}

/** Only a released graph shows that an approval has done its work: until then, publishing needs it. */
export function spentApprovals(approvals: readonly Approval[], changes: readonly Change[]): Diagnostic[] {
  const needed = new Set(changes.flatMap((change) => approvalsOf(change, approvals)));
  return approvals
    .filter((approval) => !needed.has(approval))
    .map(({ code, coordinate, location }) =>
      problem("APPROVAL_UNUSED", `The approval of ${code} for ${coordinate} is not needed against this release.`, {
        severity: "warning",
        coordinate,
        locations: [location],
        help: "Delete it once every environment has this release. Left in place, it would approve the same change again.",
      }),
    );
}
