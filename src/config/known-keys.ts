import { z } from "zod";
import { closest, listOf } from "../diagnostics/wording.js";
import { displayKeyPath, type KeyPath } from "./config-node.js";

type JsonSchema = z.core.JSONSchema._JSONSchema;

/** Stands for a list index, or a key that the user chooses, such as a subgraph's name. */
const ANY = "<name>";

export interface KnownKey {
  readonly parent: readonly string[];
  readonly name: string;
  readonly description: string | undefined;
  /** Known only so that it can be refused with a reason, and so never suggested. */
  readonly deprecated: boolean;
}

function* keysIn(schema: JsonSchema | JsonSchema[] | undefined, parent: readonly string[]): Iterable<KnownKey> {
  if (typeof schema !== "object") return;
  if (Array.isArray(schema)) {
    for (const branch of schema) yield* keysIn(branch, parent);
    return;
  }
  for (const [name, child] of Object.entries(schema.properties ?? {})) {
    const { description, deprecated = false } = typeof child === "object" ? child : {};
    yield { parent, name, description, deprecated };
    yield* keysIn(child, [...parent, name]);
  }
  for (const child of [schema.additionalProperties, schema.items]) yield* keysIn(child, [...parent, ANY]);
  for (const branches of [schema.anyOf, schema.oneOf, schema.allOf]) yield* keysIn(branches, parent);
}

/** Every key that a schema takes, at any level. */
export function knownKeysOf(schema: z.ZodType): KnownKey[] {
  const json = z.toJSONSchema(schema, { io: "input", unrepresentable: "any" });
  return [...keysIn(json, [])].filter(({ deprecated }) => !deprecated);
}

function sharedDepth({ parent }: KnownKey, path: KeyPath): number {
  const differs = parent.findIndex((step, index) => index >= path.length || (step !== ANY && step !== path[index]));
  return differs === -1 ? parent.length : differs;
}

export function keysUnder(known: readonly KnownKey[], path: KeyPath): KnownKey[] {
  return known.filter((key) => key.parent.length === path.length && sharedDepth(key, path) === path.length);
}

function squash(key: string): string {
  return key.toLowerCase().replace(/[\s_-]/g, "");
}

export interface KeyAdvice {
  readonly help: string;
  /** The path of the key that was probably meant, whose absence needs no error of its own. */
  readonly meant?: KeyPath;
}

/** What to do about `key`, which the mapping at `path` does not take. */
export function adviseOn(key: string, path: KeyPath, known: readonly KnownKey[]): KeyAdvice {
  const siblings = [...new Set(keysUnder(known, path).map(({ name }) => name))];
  const rename = (name: string): KeyAdvice => ({ help: `Did you mean ${name}?`, meant: [...path, name] });

  const restyled = siblings.find((name) => squash(name) === squash(key));
  if (restyled) return rename(restyled);
  if (key.includes(":")) return { help: "Put a space after the key's colon." };

  const similar = closest(key, siblings) ?? siblings.find((name) => name.endsWith(`_${key}`));
  const [elsewhere] = known
    .filter(({ name }) => squash(name) === squash(key))
    .sort((a, b) => sharedDepth(b, path) - sharedDepth(a, path));
  if (elsewhere) {
    const shared = sharedDepth(elsewhere, path);
    const home = [...path.slice(0, shared), ...elsewhere.parent.slice(shared)];
    const place = home.length > 0 ? `under ${displayKeyPath(home)}` : "at the top level";
    const advice = `${elsewhere.name} belongs ${place}. Check its indentation.`;
    return { help: similar ? `${rename(similar).help} ${advice}` : advice, meant: [...home, elsewhere.name] };
  }
  if (similar) return rename(similar);
  const anchors = path.length === 0 ? " A key that only holds an anchor must start with x-." : "";
  return { help: `Remove it.${siblings.length > 0 ? ` The keys here are ${listOf(siblings)}.` : ""}${anchors}` };
}
