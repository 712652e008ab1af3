import { type Diagnostic, type Location, type Outcome, succeed } from "../diagnostics/diagnostic.js";
import { problem, refuse } from "../diagnostics/problem.js";
import { type ConfigNode, type ScalarNode, type Substitution, scalarsIn } from "./config-node.js";
import { MAX_CONFIG_BYTES } from "./limits.js";
import type { Locator } from "./locator.js";

export type Environment = Readonly<Record<string, string | undefined>>;

export interface ExpandContext {
  readonly env: Environment;
  readonly readFile: (path: string, namedAt: Location) => Promise<Outcome<string>>;
  /** The config file's text. */
  readonly text: string;
  readonly at: Locator;
}

/** The escape `$${`, or a reference, closed or not. */
const REFERENCE = /\$\$\{|\$\{([^}\n]*)(\}?)/g;
const VARIABLE = /^env\.([A-Za-z_][\w.-]*)(?::-(.*))?$/;
const FORMS = "Write ${env.NAME}, ${env.NAME:-default} or ${file.PATH}. For a literal ${, write $${.";

function malformed(body: string, closed: boolean, location: Location): Outcome<string> {
  const [, name, rest] = /^[{\s]*(?:env[.:_ ])?\s*([A-Za-z_]\w*)\s*(:.*)?$/i.exec(body) ?? [];
  const nested = body.includes("${");
  const cause = !closed ? "has no closing brace" : nested ? "holds another reference" : "has an unknown form";
  const guess = name && !nested ? `Did you mean \${env.${name}${rest ? ":-…" : ""}}? ` : "";
  return refuse("CONFIG_REFERENCE_INVALID", `This reference ${cause}.`, { locations: [location], help: guess + FORMS });
}

function variable(name: string, fallback: string | undefined, env: Environment, location: Location): Outcome<string> {
  const given = Object.hasOwn(env, name) ? env[name] : undefined;
  const value = fallback === undefined ? given : given || fallback;
  if (value !== undefined) return succeed(value);
  const similar = Object.keys(env).find((other) => other !== name && other.toUpperCase() === name.toUpperCase());
  return refuse("CONFIG_VARIABLE_UNSET", `The environment variable ${name} is not set.`, {
    locations: [location],
    help: `${similar ? `Did you mean ${similar}? ` : ""}Set it, or give a default: \${env.${name}:-value}.`,
  });
}

async function resolve(body: string, closed: boolean, at: Location, context: ExpandContext): Promise<Outcome<string>> {
  if (!closed || body.includes("${")) return malformed(body, closed, at);
  const [, name, fallback] = VARIABLE.exec(body) ?? [];
  if (name) return variable(name, fallback, context.env, at);
  return /^file\../.test(body) ? context.readFile(body.slice("file.".length), at) : malformed(body, closed, at);
}

/** Expands in one pass, so that what a variable or a file holds is never read as a reference. */
async function expandScalar(node: ScalarNode, value: string, context: ExpandContext): Promise<Diagnostic[]> {
  const written = context.text.slice(node.span.offset, node.span.offset + node.span.length);
  const diagnostics: Diagnostic[] = [];
  const substitutions: Substitution[] = [];
  let expanded = "";
  let consumed = 0;
  let searched = 0;
  for (const { 0: all, 1: body, 2: closer, index } of value.matchAll(REFERENCE)) {
    expanded += value.slice(consumed, index);
    consumed = index + all.length;
    if (body === undefined) {
      expanded += "${";
      substitutions.push({ offset: index, length: all.length, replacementLength: 2 });
      continue;
    }
    const found = searched === -1 ? -1 : written.indexOf(all, searched);
    searched = found === -1 ? -1 : found + all.length;
    const span = found === -1 ? node.span : { offset: node.span.offset + found, length: all.length };
    const part = await resolve(body, closer === "}", context.at(span), context);
    diagnostics.push(...part.diagnostics);
    node.origin = part.ok && node.origin !== "unknown" ? "expanded" : "unknown";
    const replacement = part.ok ? part.value : "";
    expanded += replacement;
    substitutions.push({ offset: index, length: all.length, replacementLength: replacement.length });
    if (expanded.length > MAX_CONFIG_BYTES) {
      node.origin = "unknown";
      const details = { locations: [context.at(span)], help: "Refer to fewer or smaller files." };
      return [problem("CONFIG_TOO_COMPLEX", "With its references expanded, this value is too large.", details)];
    }
  }
  node.substitutions = substitutions;
  if (node.origin !== "unknown") node.value = expanded + value.slice(consumed);
  return diagnostics;
}

/** Replaces the references in every string value of the tree. */
export async function expandReferences(root: ConfigNode, context: ExpandContext): Promise<Diagnostic[]> {
  const found: Diagnostic[][] = [];
  for (const node of scalarsIn(root)) {
    if (typeof node.value === "string" && node.value.includes("${"))
      found.push(await expandScalar(node, node.value, context));
  }
  return found.flat();
}
