import { z } from "zod";
import { code } from "./markdown.js";

const isSchema = (schema) => typeof schema === "object" && schema !== null;
const branchesOf = (schema) => schema.anyOf ?? schema.oneOf ?? schema.allOf;
const figure = (number) => number.toLocaleString("en-US");

function rangeOf({ minimum, exclusiveMinimum, maximum, exclusiveMaximum }) {
  // zod bounds every whole number by what a double can hold, which is not worth a reader's time.
  const stated = (bound) => bound !== undefined && Math.abs(bound) < Number.MAX_SAFE_INTEGER;
  if (stated(minimum) && stated(maximum)) return ` from ${figure(minimum)} to ${figure(maximum)}`;
  const bounds = { "at least": minimum, above: exclusiveMinimum, "at most": maximum, below: exclusiveMaximum };
  return Object.entries(bounds)
    .filter(([, bound]) => stated(bound))
    .map(([words, bound]) => `, ${words} ${figure(bound)}`)
    .join("");
}

/** The kinds of value that a schema takes. A schema with a syntax of its own names it with `.meta({ title })`. */
function kindsOf(schema) {
  if (schema.title) return [schema.title];
  if ("const" in schema) return [code(schema.const)];
  if (schema.enum) return schema.enum.map(code);
  if (branchesOf(schema)) return [...new Set(branchesOf(schema).flatMap(kindsOf))];
  const kinds = {
    string: () => "text",
    integer: () => `whole number${rangeOf(schema)}`,
    number: () => `number${rangeOf(schema)}`,
    boolean: () => "`true` or `false`",
    null: () => "`null`",
    object: () => "mapping",
    array: () => (isSchema(schema.items) ? `list (${kindsOf(schema.items).join(" or ")})` : "list"),
  };
  return [schema.type].flat().map((type) => kinds[type]?.() ?? "any");
}

function defaultOf({ default: value }) {
  if (value === undefined || JSON.stringify(value) === "{}") return undefined;
  return typeof value === "string" && value !== "" ? value : JSON.stringify(value);
}

function keyOf(path, schema, required) {
  if (!schema.description) throw new Error(`The config key ${path} needs a .describe() in its zod schema.`);
  return { path, kinds: kindsOf(schema), required, fallback: defaultOf(schema), description: schema.description };
}

function* keysBelow(schema, path) {
  if (!isSchema(schema)) return;
  for (const [name, child] of Object.entries(schema.properties ?? {})) {
    if (child.deprecated) continue;
    const childPath = path === "" ? name : `${path}.${name}`;
    yield keyOf(childPath, child, schema.required?.includes(name) ?? false);
    yield* keysBelow(child, childPath);
  }
  yield* keysBelow(schema.additionalProperties, `${path}.NAME`);
  yield* keysBelow(schema.items, `${path}[]`);
  for (const branch of branchesOf(schema) ?? []) {
    // What one form of a value requires, another may not even take.
    for (const key of keysBelow(branch, path)) yield { ...key, required: key.required && !!schema.allOf };
  }
}

/** Every key that a config may hold, in the schema's order. `NAME` is a key that the user chooses, and `[]` a list's entry. */
export function configKeysOf(schema) {
  const keys = new Map();
  for (const key of keysBelow(z.toJSONSchema(schema, { io: "input", unrepresentable: "any" }), "")) {
    const known = keys.get(key.path) ?? key;
    keys.set(key.path, { ...known, kinds: [...new Set([...known.kinds, ...key.kinds])] });
  }
  return [...keys.values()];
}
