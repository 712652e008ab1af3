import type { z } from "zod";
import type { Diagnostic, Location } from "../diagnostics/diagnostic.js";
import { problem } from "../diagnostics/problem.js";
import { closest } from "../diagnostics/wording.js";
import { type ConfigNode, displayKeyPath, type KeyPath, nodeAt } from "./config-node.js";
import { adviseOn, type KnownKey, keysUnder, knownKeysOf } from "./known-keys.js";
import type { Issue } from "./validate.js";

export interface IssueContext {
  readonly file: string;
  readonly root: ConfigNode;
  /** How the file comes to hold no YAML at all, if it holds none. */
  readonly blank: string | undefined;
  locate(path: KeyPath): Location;
  locateKey(path: KeyPath): Location;
}

/** A value whose own fault, such as an unset variable, is already reported. */
function isUnknown(node: ConfigNode | undefined): boolean {
  return node?.kind === "scalar" && node.origin === "unknown";
}

function helpFor(issue: Issue, node: ConfigNode | undefined, known: readonly KnownKey[]): string {
  if (issue.code === "custom" && typeof issue.params?.help === "string") return issue.params.help;
  if (issue.code === "invalid_value" && node?.kind === "scalar") {
    const similar = closest(String(node.value), issue.values.map(String));
    if (similar) return `Did you mean ${similar}?`;
  }
  const key = keysUnder(known, issue.path.slice(0, -1)).find(({ name }) => name === issue.path.at(-1));
  const children = [...new Set(keysUnder(known, issue.path).map(({ name }) => name))];
  return [
    node ? "Correct the value." : "Add it.",
    ...(key?.description ? [`${key.name}: ${key.description}`] : []),
    ...(children.length > 0 ? [`Its keys: ${children.join(", ")}.`] : []),
  ].join(" ");
}

function describeValue(issue: Issue, context: IssueContext, known: readonly KnownKey[]): Diagnostic {
  const { path, code } = issue;
  const node = nodeAt(context.root, path);
  const subject = displayKeyPath(path) || context.file;
  const absence = !node ? "is missing" : node.kind === "scalar" && node.value === undefined ? "has no value" : "";
  const text = absence && code !== "custom" ? absence : issue.message;
  const lead = context.blank ? `${context.file} ${context.blank}, so ` : "";
  const sentence = `${lead}${subject}${/^[a-z]/.test(text) ? "" : ":"} ${text}`.replace(/(?<![.?])$/, ".");
  const expanded = node?.kind === "scalar" && node.origin === "expanded";
  const location = context.locate(path);
  return problem("CONFIG_INVALID", sentence, {
    locations: [expanded ? { ...location, label: "once expanded" } : location],
    help: helpFor(issue, node, known),
  });
}

/** Turns a schema's complaints into diagnostics, leaving out those that only follow from another mistake. */
export function describeIssues(issues: readonly Issue[], schema: z.ZodType, context: IssueContext): Diagnostic[] {
  const known = knownKeysOf(schema);
  const explained = new Set<string>();
  const unknownKeys = issues.flatMap((issue) =>
    (issue.code === "unrecognized_keys" ? issue.keys : []).map((key) => {
      const { help, meant = [] } = adviseOn(key, issue.path, known);
      for (const index of meant.keys()) explained.add(displayKeyPath(meant.slice(0, index + 1)));
      const place = issue.path.length > 0 ? `in ${displayKeyPath(issue.path)}` : "at the top level";
      return problem("CONFIG_UNKNOWN_KEY", `Unknown key "${key.replace(/:.*/s, ":…")}" ${place}.`, {
        locations: [context.locateKey([...issue.path, key])],
        help,
      });
    }),
  );
  const others = issues.filter((issue) => {
    const { code, path } = issue;
    if (code === "unrecognized_keys") return false;
    const node = nodeAt(context.root, path);
    if (isUnknown(node)) return false;
    const lacksKey = code === "custom" && issue.params?.absence === true;
    if (lacksKey && node?.kind === "map" && [...node.entries.values()].some(isUnknown)) return false;
    const absent = !node || lacksKey || (node.kind === "scalar" && node.written === "");
    return !(absent && explained.has(displayKeyPath(path)));
  });
  return [...unknownKeys, ...others.map((issue) => describeValue(issue, context, known))];
}
