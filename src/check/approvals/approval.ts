import type { Location } from "../../diagnostics/diagnostic.js";
import type { Change } from "../changes/change.js";

/** Consent to one exact change. It names no commit, file or line, so it holds wherever the change travels. */
export interface Approval {
  readonly code: string;
  readonly coordinate: string;
  readonly from?: string | undefined;
  readonly to?: string | undefined;
  /** Without it, the approval holds for the whole graph and for every contract. */
  readonly contract?: string | undefined;
  readonly reason: string;
  readonly location: Location;
}

/**
 * The approvals that cover a change, or none. Several pull requests may each have changed one element, from `Int` to
 * `Float` and then to `String`, and a release sees the two steps as one.
 */
export function approvalsOf(change: Change, approvals: readonly Approval[]): Approval[] {
  const related = approvals.filter(
    ({ code, coordinate, contract = change.contract }) =>
      code === change.code && coordinate === change.coordinate && contract === change.contract,
  );
  const exact = related.filter(({ from, to }) => from === change.from && to === change.to);
  if (exact.length > 0 || change.from === undefined) return exact;

  const routes = new Map<string | undefined, Approval[]>([[change.from, []]]);
  for (const [value, route] of routes) {
    // Only a value can be passed through. A removal followed by an addition is not an edit.
    if (value === undefined) continue;
    for (const step of related.filter(({ from, to }) => from === value && !routes.has(to))) {
      routes.set(step.to, [...route, step]);
    }
  }
  return routes.get(change.to) ?? [];
}
