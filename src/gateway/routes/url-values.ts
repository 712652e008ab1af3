import { Kind, type TypeNode } from "graphql";
import { closest } from "../../diagnostics/wording.js";
import { parseExact } from "../exact-json.js";
import { badRequest, Rejection } from "../server/rejection.js";
import { type InputObjects, nullableOf } from "./input-types.js";

/** One value in a URL. `filter[price][min]=3` has three steps. */
export interface UrlValue {
  readonly steps: readonly string[];
  readonly text: string;
}

const JSON_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?$/i;
const MAX_NAME_SHOWN = 100;

function jsonOr(text: string): unknown {
  try {
    return parseExact(text);
  } catch {
    return text;
  }
}

/** Text that does not fit stays text, and the engine refuses it as it would any variable. */
function typed(text: string, type: TypeNode, objects: InputObjects): unknown {
  const inner = nullableOf(type);
  if (inner.kind === Kind.LIST_TYPE || objects.has(inner.name.value)) return jsonOr(text);
  switch (inner.name.value) {
    case "Int":
      return /^-?\d{1,15}$/.test(text) ? Number(text) : text;
    case "Float":
      return JSON_NUMBER.test(text) ? jsonOr(text) : text;
    case "Boolean":
      return text === "true" || text === "false" ? text === "true" : text;
    default:
      return text;
  }
}

export function unknownName(name: string, known: Iterable<string>, prefix = ""): Rejection {
  const shown = name.slice(0, MAX_NAME_SHOWN);
  const meant = closest(shown, known);
  const hint = meant ? ` Did you mean "${prefix}${meant}"?` : "";
  return badRequest(`This route takes no value named "${prefix}${shown}".${hint}`);
}

function valueFrom(values: readonly UrlValue[], type: TypeNode, objects: InputObjects, name: string): unknown {
  const inner = nullableOf(type);
  const withSteps = values.filter(({ steps }) => steps.length > 0).length;
  if (withSteps > 0) {
    const fields = inner.kind === Kind.NAMED_TYPE ? objects.get(inner.name.value) : undefined;
    if (!fields) return badRequest(`"${name}" is not an object, so it has no fields.`);
    if (withSteps < values.length) return badRequest(`"${name}" is given both whole and by its fields.`);
    const given = fieldsFrom(values, fields, objects, `${name}.`);
    return given instanceof Rejection ? given : Object.fromEntries(given);
  }
  if (inner.kind === Kind.LIST_TYPE) return values.map(({ text }) => typed(text, inner.type, objects));
  if (values.length > 1) return badRequest(`"${name}" is given ${values.length} times, and is not a list.`);
  return typed(values[0]?.text ?? "", inner, objects);
}

/** Sorts values by their first step, and gives each name the type that is declared for it. */
export function fieldsFrom(
  values: readonly UrlValue[],
  declared: ReadonlyMap<string, TypeNode>,
  objects: InputObjects,
  prefix = "",
): Map<string, unknown> | Rejection {
  const byName = new Map<string, UrlValue[]>();
  for (const { steps, text } of values) {
    const [name = "", ...rest] = steps;
    const own = byName.get(name) ?? [];
    own.push({ steps: rest, text });
    byName.set(name, own);
  }
  const fields = new Map<string, unknown>();
  for (const [name, own] of byName) {
    const type = declared.get(name);
    const value = type ? valueFrom(own, type, objects, prefix + name) : unknownName(name, declared.keys(), prefix);
    if (value instanceof Rejection) return value;
    fields.set(name, value);
  }
  return fields;
}
