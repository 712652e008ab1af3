import type { Diagnostic } from "../../diagnostics/diagnostic.js";

const errorsIn = (diagnostics: readonly Diagnostic[]) =>
  diagnostics.filter(({ severity }) => severity === "error").map((error) => JSON.stringify(error));

/** Whether a failure has no error beyond those that were shown early, so that showing it would only repeat them. */
export function addsNoError(failure: readonly Diagnostic[], shown: readonly Diagnostic[]): boolean {
  const known = new Set(errorsIn(shown));
  return known.size > 0 && errorsIn(failure).every((error) => known.has(error));
}
