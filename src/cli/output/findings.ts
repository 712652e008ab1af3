import type { JudgedChange, OperationRef } from "../../check/changes/change.js";
import { codeRegistry } from "../../diagnostics/codes/index.js";
import type { Diagnostic, Severity } from "../../diagnostics/diagnostic.js";
import { countOf } from "../../diagnostics/wording.js";
import type { Report } from "../report.js";
import { placeOf } from "./frame.js";

/** What a finding asks of its reader, the most pressing first. */
export const kinds = ["error", "failing", "dangerous", "unused", "approved", "warning", "info", "safe"] as const;
export type Kind = (typeof kinds)[number];

/** A diagnostic or a change, in one shape for the formats that list both together. */
export interface Finding extends Diagnostic, Pick<JudgedChange, "from" | "to" | "contract" | "reason" | "operations"> {
  readonly kind: Kind;
  readonly criticality?: JudgedChange["criticality"];
}

const severities: Readonly<Record<Kind, Severity>> = {
  error: "error",
  failing: "error",
  dangerous: "warning",
  unused: "warning",
  approved: "info",
  warning: "warning",
  info: "info",
  safe: "info",
};

function findingOf(change: JudgedChange): Finding {
  const unjudged = change.criticality === "safe" ? "safe" : "dangerous";
  const kind = change.status === "passing" ? unjudged : change.status;
  const hasFix = (kind === "failing" || kind === "dangerous") && change.criticality !== "safe";
  const fallback = kind === "failing" ? "Undo the change, or approve it." : undefined;
  return { ...change, kind, severity: severities[kind], help: hasFix ? codeRegistry.get(change.code)?.fix : fallback };
}

/** Everything in a report, the most pressing first. */
export function findingsOf({ diagnostics, changes = [] }: Report): Finding[] {
  const diagnosed = diagnostics.map((diagnostic): Finding => ({ ...diagnostic, kind: diagnostic.severity }));
  return [...diagnosed, ...changes.map(findingOf)].sort((a, b) => kinds.indexOf(a.kind) - kinds.indexOf(b.kind));
}

/** Why a change that would fail the check does not. */
export function excuseOf({ kind, reason }: Finding): string | undefined {
  if (kind === "unused") return "No known operation uses it.";
  return kind === "approved" ? `Approved: ${reason ?? ""}`.trim() : undefined;
}

export function describeOperation({ name, location }: OperationRef): string {
  return `${name ?? "(anonymous)"} at ${placeOf(location)}`;
}

export function describeUse(operations: readonly OperationRef[]): string {
  return operations.length ? `Used by ${countOf(operations.length, "operation")}` : "No known operation uses it";
}

/** The first `limit` items, and a count of the rest. */
export function firstOf<Item>(items: readonly Item[], limit: number, describe: (item: Item) => string): string[] {
  const shown = items.slice(0, limit).map(describe);
  return items.length > limit ? [...shown, `and ${items.length - limit} more`] : shown;
}
