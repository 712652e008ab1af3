import { isJsonObject, type JsonObject } from "../../../json.js";
import type { ContextArgument } from "../plan.js";
import { type Faults, isAbsent } from "./faults.js";
import { anyJson } from "./leaves.js";
import { causesOfAbsence, type Missing } from "./represent.js";

const CONDITION = "... on ";

/** Undefined when the path does not apply to the value. */
function jsonAt(value: unknown, [step, ...rest]: readonly string[], faults: Faults): string | Missing | undefined {
  if (step === undefined || value === null) return anyJson(value);
  if (Array.isArray(value)) {
    const items = value.map((item) => jsonAt(item, [step, ...rest], faults) ?? "null");
    return items.find((item) => typeof item !== "string") ?? `[${items.join()}]`;
  }
  if (!isJsonObject(value)) return undefined;
  if (step.startsWith(CONDITION)) {
    const type = step.slice(CONDITION.length);
    return (value.__typename ?? type) === type ? jsonAt(value, rest, faults) : undefined;
  }
  const missing = causesOfAbsence(value, step, value[step], faults);
  if (missing?.length) return missing;
  return isAbsent(value[step]) ? undefined : jsonAt(value[step], rest, faults);
}

/** The JSON for a `@fromContext` argument. `lineage` runs from the root to the entity. */
export function contextJson(
  { paths }: ContextArgument,
  lineage: readonly JsonObject[],
  faults: Faults,
): string | Missing {
  // An operation may pass several types that set one context, and the nearest counts.
  const climbOf = (path: readonly string[]) => path.lastIndexOf("..") + 1;
  for (const path of paths.toSorted((a, b) => climbOf(a) - climbOf(b))) {
    const json = jsonAt(lineage.at(-1 - climbOf(path)), path.slice(climbOf(path)), faults);
    if (json !== undefined) return json;
  }
  return "null";
}
