import type { Diagnostic } from "../../diagnostics/diagnostic.js";

/** Whether a failure says no more than what was shown early, so that showing it would only repeat that. */
export function addsNothing(failure: readonly Diagnostic[], shown: readonly Diagnostic[]): boolean {
  const known = new Set(shown.map((each) => JSON.stringify(each)));
  return known.size > 0 && failure.every((each) => known.has(JSON.stringify(each)));
}
