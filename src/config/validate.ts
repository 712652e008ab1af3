import type { z } from "zod";
import { listOf } from "../diagnostics/wording.js";
import { type ConfigNode, nodeAt, plainValueOf, type ScalarNode } from "./config-node.js";

export type Issue = z.core.$ZodIssue;

const typeNames: Readonly<Record<string, string>> = {
  string: "text",
  number: "a number",
  int: "a whole number",
  boolean: "true or false",
  array: "a list",
  object: "a mapping of keys to values",
  record: "a mapping of keys to values",
};

/** Wording for the faults that a schema does not word itself. None quotes the value. */
function predicateOf(issue: z.core.$ZodRawIssue): string | undefined {
  switch (issue.code) {
    case "invalid_type":
      return `must be ${typeNames[issue.expected] ?? issue.expected}`;
    case "invalid_value":
      return `must be ${listOf(issue.values.map(String), "or")}`;
    case "too_small":
      if (issue.origin === "number") return `must be ${issue.inclusive ? "at least" : "more than"} ${issue.minimum}`;
      return issue.minimum === 1 ? "must not be empty" : undefined;
    case "too_big":
      if (issue.origin !== "number") return undefined;
      return `must be ${issue.inclusive ? "at most" : "less than"} ${issue.maximum}`;
    default:
      return undefined;
  }
}

function isMismatch({ code, path }: Issue): boolean {
  return path.length === 0 && (code === "invalid_type" || code === "invalid_value");
}

/** A failed union, as the faults of the branch that came closest, or as the kinds that its branches take. */
function flatten(issue: Issue): Issue[] {
  if (issue.code === "invalid_key") return issue.issues.map((inner) => ({ ...inner, path: issue.path }));
  if (issue.code !== "invalid_union" || issue.errors.length === 0) return [issue];
  const [nearest] = issue.errors.filter((branch) => !branch.some(isMismatch)).sort((a, b) => a.length - b.length);
  const inner = nearest ?? issue.errors.flat();
  const kinds = [...new Set(inner.map(({ message }) => message.replace(/^must be /, "")))];
  const wording = nearest ? {} : { message: `must be ${listOf(kinds, "or")}` };
  return inner.flatMap((each) => flatten({ ...each, ...wording, path: [...issue.path, ...each.path] }));
}

/** The same scalar as the type that the schema expects, which neither YAML, a variable nor a template that quotes every value knows. */
function convert({ value, written }: ScalarNode, expected: string): unknown {
  if (value === null) return expected === "object" || expected === "record" ? {} : undefined;
  if (expected === "string" && (typeof value === "number" || typeof value === "boolean")) return written;
  if (typeof value !== "string") return value;
  if (expected === "boolean" && /^(true|false)$/i.test(value.trim())) return /true/i.test(value);
  return /^(number|int)$/.test(expected) && /^-?\d+(\.\d+)?$/.test(value.trim()) ? Number(value) : value;
}

function expectedTypes(issue: Issue): string[] {
  if (issue.code === "invalid_value") return issue.values.map((value) => typeof value);
  return issue.code === "invalid_type" ? [issue.expected] : [];
}

/** Checks the tree against a schema, converting each scalar at most once to the type that is asked of it. */
export function validate<Value>(root: ConfigNode, schema: z.ZodType<Value>): { value: Value } | { issues: Issue[] } {
  const converted = new Set<ScalarNode>();
  for (;;) {
    const result = schema.safeParse(plainValueOf(root), { error: predicateOf });
    if (result.success) return { value: result.data };
    const issues = result.error.issues.flatMap(flatten);
    const before = converted.size;
    for (const issue of issues) {
      const node = nodeAt(root, issue.path);
      if (node?.kind !== "scalar") continue;
      for (const expected of expectedTypes(issue)) {
        const value = convert(node, expected);
        if (converted.has(node) || Object.is(value, node.value)) continue;
        node.value = value;
        converted.add(node);
      }
    }
    if (converted.size === before) return { issues };
  }
}
