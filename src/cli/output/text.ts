import type { OperationRef } from "../../check/changes/change.js";
import { append } from "../../diagnostics/append.js";
import type { Severity } from "../../diagnostics/diagnostic.js";
import { countOf } from "../../diagnostics/wording.js";
import type { Report } from "../report.js";
import { describeOperation, describeUse, type Finding, findingsOf, firstOf } from "./findings.js";
import { placeOf, renderFrame } from "./frame.js";
import { withoutCommands } from "./job-log.js";
import { type Paint, printable, printableLine, type Style } from "./terminal.js";
import { renderPassingChanges } from "./text-changes.js";

/** With more hints than this, a count for each code replaces them, so that they cannot bury an error. */
const MAX_HINTS_SHOWN = 10;
const MAX_OPERATIONS_SHOWN = 10;

const colours: Readonly<Record<Severity, Style>> = { error: "red", warning: "yellow", info: "cyan" };

export interface TextOptions {
  readonly paint: Paint;
  readonly allHints: boolean;
}

function indent(text: string, margin: string): string {
  return text.replace(/\n(?=.)/g, `\n${margin}`);
}

function renderOperations(operations: readonly OperationRef[], limit: number): string {
  const listed = firstOf(operations, limit, describeOperation).map((line) => `\n    ${printableLine(line)}`);
  return `  ${describeUse(operations)}${listed.length ? ":" : "."}${listed.join("")}`;
}

function renderInFull(finding: Finding, { paint, allHints }: TextOptions): string {
  const { code, severity, message, locations, query, operations, help } = finding;
  const colour = colours[severity];
  return [
    `${paint(colour, `${severity}[${code}]`)}: ${indent(printable(message), "  ")}`,
    ...(query ? [`  This query cannot be served:\n    ${indent(printable(query), "    ")}`] : []),
    ...locations.map((location) => renderFrame(location, colour, paint)),
    ...(operations ? [renderOperations(operations, allHints ? Infinity : MAX_OPERATIONS_SHOWN)] : []),
    ...(help ? [`  ${paint("green", "help")}: ${indent(printable(help), "        ")}`] : []),
  ].join("\n\n");
}

/** A code that occurs once or twice keeps its frames if it is a warning: it may be the one that matters. */
function renderHints(hints: readonly Finding[], options: TextOptions): string[] {
  const { paint, allHints } = options;
  if (allHints || hints.length <= MAX_HINTS_SHOWN) return hints.map((hint) => renderInFull(hint, options));

  const groups = new Map<string, [Finding, ...Finding[]]>();
  for (const hint of hints) append(groups, hint.code, hint);
  const shown: string[] = [];
  const counted: string[] = [];
  for (const group of groups.values()) {
    const [{ code, severity, locations }] = group;
    if (severity === "warning" && group.length <= 2) {
      shown.push(...group.map((hint) => renderInFull(hint, options)));
    } else {
      const first = locations[0] ? `, first at ${placeOf(locations[0])}` : "";
      counted.push(`${paint(colours[severity], `${severity}[${code}]`)} × ${group.length}${first}`);
    }
  }
  return counted.length ? [...shown, `${counted.join("\n")}\nAdd --all-hints to see each one.`] : shown;
}

/** What passes comes first and what fails last, where a terminal leaves it in view. */
export function renderText(report: Report, options: TextOptions): string {
  const findings = findingsOf(report);
  const errors = findings.filter(({ severity }) => severity === "error");
  const hints = findings.filter(({ kind }) => kind === "warning" || kind === "info");
  const closing = report.summary ?? (errors.length > 1 ? `${countOf(errors.length, "error")}.` : undefined);
  const blocks = [
    ...renderHints(hints, options),
    ...renderPassingChanges(findings, options.paint, options.allHints),
    ...errors.map((error) => renderInFull(error, options)),
    ...(closing ? [printable(closing)] : []),
  ];
  return blocks.length ? withoutCommands(`${blocks.join("\n\n")}\n`) : "";
}
