import { after, type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import { problem } from "../../diagnostics/problem.js";
import type { Change } from "../changes/change.js";
import type { Approval } from "./approval.js";
import { readApprovals, writeApproval } from "./folder.js";

export interface Approved {
  /** The folder's approvals, the new ones included. */
  readonly approvals: readonly Approval[];
  readonly file: string;
}

export async function approve(folder: string, changes: readonly Change[], reason = ""): Promise<Outcome<Approved>> {
  const file = await writeApproval(folder, changes, reason.trim() || "No reason was given.");
  if (!file.ok) return file;
  const unexplained = problem("APPROVAL_WITHOUT_REASON", `${file.value} gives no reason.`, {
    severity: "warning",
    locations: [{ file: file.value, line: 2, column: 1 }],
    help: 'Write one into the file for its reviewer. Next time, add --reason "…".',
  });
  const all = await readApprovals(folder);
  return after(reason.trim() ? [] : [unexplained], all.ok ? succeed({ approvals: all.value, file: file.value }) : all);
}
