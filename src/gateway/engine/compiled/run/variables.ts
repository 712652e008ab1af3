import { isJsonObject, type JsonObject } from "../../../json.js";
import type { InputRef, InputTypes, InputValue } from "../plan.js";
import { floatJson, idJson, isInt, stringJson } from "./leaves.js";

const builtInScalars = new Map<string, (value: unknown) => boolean>([
  ["Int", isInt],
  ["Float", (value) => floatJson(value) !== undefined],
  ["String", (value) => stringJson(value) !== undefined],
  ["Boolean", (value) => typeof value === "boolean"],
  ["ID", (value) => idJson(value) !== undefined],
]);

function fits(value: unknown, ref: InputRef, types: InputTypes): boolean {
  if (value === null) return !ref.nonNull;
  if ("item" in ref)
    return Array.isArray(value) ? value.every((item) => fits(item, ref.item, types)) : fits(value, ref.item, types);
  const type = types.get(ref.name);
  if (!type) return builtInScalars.get(ref.name)?.(value) ?? true;
  if ("values" in type) return typeof value === "string" && type.values.has(value);
  if (!isJsonObject(value)) return false;
  const given = Object.entries(value);
  if (type.isOneOf && (given.length !== 1 || given[0]?.[1] === null)) return false;
  return given.every(([name]) => type.fields.has(name)) && allFit(value, type.fields, types);
}

/** Whether the values fit their declarations. They are only checked: subgraphs get them as the client sent them. */
export function allFit(values: JsonObject, declared: ReadonlyMap<string, InputValue>, types: InputTypes): boolean {
  for (const [name, { type, hasDefault }] of declared) {
    if (Object.hasOwn(values, name) ? !fits(values[name], type, types) : type.nonNull && !hasDefault) return false;
  }
  return true;
}
