import type { Call } from "../../../artifact/translation.js";
import { exactDigitsOf, parseExact, stringifyExact } from "../../exact-json.js";
import { isJsonObject } from "../../json.js";
import type { Dictionary } from "./dictionary.js";
import type { Operation } from "./operation.js";

/** A field of an entity by the graph's names, with several steps for one such as `shop { id }`. */
export type KeyField = readonly string[];

/** The values of a call's key fields, in their order, as the service knows them. */
export type KeyValues = readonly unknown[];

export function keyFieldsOf(call: Call): KeyField[] {
  return call.arguments.flatMap(({ from }) => (Array.isArray(from) ? [from] : Object.values(from)));
}

/** Undefined when a step is absent, and null when one is null. */
function follow(value: unknown, path: KeyField): unknown {
  const [step, ...rest] = path;
  if (step === undefined || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => follow(item, path));
  return isJsonObject(value) && Object.hasOwn(value, step) ? follow(value[step], rest) : undefined;
}

export function keysInRepresentation(
  dictionary: Dictionary,
  type: string,
  fields: readonly KeyField[],
  representation: unknown,
): KeyValues {
  return fields.map((path) => {
    const leaf = path.reduce((parent, step) => dictionary.schema.field(parent, step)?.type ?? "", type);
    return dictionary.input(follow(representation, path), leaf);
  });
}

const aliasOf = (operation: Operation, type: string, path: KeyField) => operation.alias(`.${type}.${path.join(".")}`);

/** Selects key fields under names of their own, so that they cannot clash with what the client selects. */
export function keySelection(operation: Operation, type: string, fields: readonly KeyField[]): string {
  const { dictionary } = operation;
  function select(parent: string, alias: string | undefined, [step = "", ...rest]: KeyField): string {
    const inner =
      rest.length > 0 ? `{${select(dictionary.schema.field(parent, step)?.type ?? "", rest[0], rest)}}` : "";
    return `${alias}:${dictionary.member(parent, step)}${inner}`;
  }
  return fields.map((path) => select(type, aliasOf(operation, type, path), path)).join(" ");
}

/** Reads what `keySelection` selected. */
export function keyReader(operation: Operation, type: string, fields: readonly KeyField[]) {
  const paths = fields.map((path) => [aliasOf(operation, type, path), ...path.slice(1)]);
  return (object: unknown): KeyValues => paths.map((path) => follow(object, path));
}

const scalarText = (value: unknown) => exactDigitsOf(value) ?? (typeof value === "number" ? `${value}` : value);

/** Equal for equal keys. An ID may be 1 in one place and "1" in another. */
export const fingerprintOf = (keys: KeyValues): string => stringifyExact(keys.map(scalarText));

/** One service's ID is another's Int or String, and neither of those takes the other's JSON. */
function coerced(value: unknown, type: string): unknown {
  if (Array.isArray(value)) return value.map((item) => coerced(item, type));
  if (type === "String") return scalarText(value);
  const isNumeral = typeof value === "string" && /^-?(0|[1-9]\d*)(\.\d+)?$/.test(value);
  return isNumeral && (type === "Int" || type === "Float") ? parseExact(value) : value;
}

/** The value of each of a call's arguments, for one entity. */
export function argumentValues(dictionary: Dictionary, call: Call, keys: KeyValues): unknown[] {
  let next = 0;
  return call.arguments.map(({ type, from }) => {
    const named = type.replace(/\W/g, "");
    if (Array.isArray(from)) return coerced(keys[next++], named);
    const input = dictionary.graphType(named);
    const typeOf = (own: string) => dictionary.schema.inputs.get(input)?.get(dictionary.graphMember(input, own)) ?? "";
    return Object.fromEntries(Object.keys(from).map((own) => [own, coerced(keys[next++], typeOf(own))]));
  });
}
