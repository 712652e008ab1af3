import { isJsonObject, type JsonObject } from "../../../json.js";
import type { Input, NestedInputs } from "../plan.js";
import { type Faults, isAbsent, lossBy, type Mark, type Step } from "./faults.js";
import { anyJson } from "./leaves.js";

/** Why an input is not there. It is empty when nothing went wrong, as when an earlier subgraph did not know the entity. */
export type Missing = readonly Mark[];

const unusable: Missing = [
  lossBy({
    message: "A subgraph gave a malformed value that this field depends on.",
    extensions: { code: "DOWNSTREAM_SERVICE_ERROR" },
  }),
];

/** Undefined when the value at a place is a real one. A null that stands for an error is not. */
export function causesOfAbsence(container: object, key: Step, value: unknown, faults: Faults): Missing | undefined {
  if (value !== null && !isAbsent(value)) return undefined;
  const marks = faults.on(container)?.get(key) ?? [];
  const own = marks.filter(({ isLoss }) => !isLoss).map(({ fault }) => lossBy(fault));
  if (value === null) return own.length > 0 ? own : undefined;
  const losses = marks.filter(({ isLoss }) => isLoss);
  return losses.length > 0 ? losses : own;
}

function nestedJson(nested: NestedInputs | undefined, value: unknown, faults: Faults): string | Missing {
  if (Array.isArray(value) && (nested || faults.on(value))) {
    let json = "";
    for (const [position, item] of value.entries()) {
      const text = causesOfAbsence(value, position, item, faults) ?? nestedJson(nested, item, faults);
      if (typeof text !== "string") return text;
      json += `,${text}`;
    }
    return `[${json.slice(1)}]`;
  }
  if (!nested || value === null) return anyJson(value);
  if (!isJsonObject(value)) return unusable;
  const type = value.__typename;
  const inputs = (typeof type === "string" && nested.byType.get(type)) || nested.otherwise;
  const json = inputsJson(inputs, value, faults);
  return typeof json === "string" ? `{${json.slice(1)}}` : json;
}

/** An object's inputs as JSON members, each after a comma. */
export function inputsJson(inputs: readonly Input[], object: JsonObject, faults: Faults): string | Missing {
  let json = "";
  for (const { key, label, nonNull, nested } of inputs) {
    const value = object[key];
    if (value === undefined && key === "__typename") continue;
    const text =
      causesOfAbsence(object, key, value, faults) ??
      (value === null && nonNull ? unusable : nestedJson(nested, value, faults));
    if (typeof text !== "string") return text;
    json += `,${label}${text}`;
  }
  return json;
}
