import { isJsonObject, type JsonObject } from "../../../json.js";
import type { Output } from "../plan.js";
import { isAbsent } from "./faults.js";

/** Only the keys that were asked for are read, so a subgraph can overwrite nothing else. */
export function mergeObject(
  target: JsonObject,
  source: JsonObject,
  outputs: readonly Output[],
  interfaces: ReadonlySet<unknown>,
): void {
  for (const { key, nested } of outputs) mergeMember(target, key, source[key], nested, interfaces);
}

function mergeMember(
  target: JsonObject,
  key: string,
  value: unknown,
  nested: Output["nested"],
  interfaces: ReadonlySet<unknown>,
): void {
  if (isAbsent(value)) return;
  const existing = target[key];
  if (isAbsent(existing) || (key === "__typename" && interfaces.has(existing))) target[key] = value;
  else if (nested) mergeValue(existing, value, nested, interfaces);
}

/** Where two subgraphs disagree on whether there is an object, the first to answer stands. */
function mergeValue(
  existing: unknown,
  value: unknown,
  outputs: readonly Output[],
  interfaces: ReadonlySet<unknown>,
): void {
  if (existing === value) return;
  if (Array.isArray(existing) && Array.isArray(value)) {
    for (const [position, item] of existing.entries()) mergeValue(item, value[position], outputs, interfaces);
  } else if (isJsonObject(existing) && isJsonObject(value)) {
    mergeObject(existing, value, outputs, interfaces);
  }
}

/** Gives the values that the planner aliased their keys. */
export function undoAliases(value: unknown, outputs: readonly Output[], interfaces: ReadonlySet<unknown>): void {
  if (Array.isArray(value)) for (const item of value) undoAliases(item, outputs, interfaces);
  if (!isJsonObject(value)) return;
  for (const { sentAs, nested } of outputs) if (nested) undoAliases(value[sentAs], nested, interfaces);
  for (const { key, sentAs, nested } of outputs)
    if (key !== sentAs) mergeMember(value, key, value[sentAs], nested, interfaces);
}
