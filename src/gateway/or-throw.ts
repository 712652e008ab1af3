import type { Outcome } from "../diagnostics/diagnostic.js";

/** Apollo's interfaces know failure only as an exception. */
export function orThrow<Value>(outcome: Outcome<Value>): Value {
  if (outcome.ok) return outcome.value;
  const errors = outcome.diagnostics.filter(({ severity }) => severity === "error");
  throw new Error(errors.map(({ code, message, help }) => `${code}: ${message}${help ? ` ${help}` : ""}`).join("\n"));
}
