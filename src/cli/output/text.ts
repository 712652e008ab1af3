import type { Diagnostic, Location, Severity } from "../../diagnostics/diagnostic.js";
import { countOf } from "../../diagnostics/wording.js";
import type { Report } from "../report.js";
import { type Paint, printable, type Style } from "./terminal.js";

/** With more hints than this, a count for each code replaces them, so that they cannot bury an error. */
const MAX_HINTS_SHOWN = 10;

const colours: Readonly<Record<Severity, Style>> = { error: "red", warning: "yellow", info: "cyan" };

export interface TextOptions {
  readonly paint: Paint;
  readonly allHints: boolean;
}

function indent(text: string, margin: string): string {
  return text.replace(/\n(?=.)/g, `\n${margin}`);
}

function placeOf({ file, line, column }: Location): string {
  return `${printable(file).replaceAll("\n", " ")}:${line}:${column}`;
}

function renderFrame(location: Location, colour: Style, paint: Paint): string {
  const { subgraph, line, label, excerpt } = location;
  const heading = `  ${paint("bold", placeOf(location))}${subgraph ? paint("dim", ` (${printable(subgraph)})`) : ""}`;
  if (!excerpt) return label ? `${heading} ${printable(label)}` : heading;

  const text = printable(excerpt.text);
  const padding = text.slice(0, excerpt.start).replace(/[^\t]/gu, " ");
  const marker = `${"^".repeat(excerpt.length)}${label ? ` ${printable(label).replaceAll("\n", " ")}` : ""}`;
  return [
    heading,
    `  ${paint("dim", `${line} │`)} ${text}`,
    `  ${paint("dim", `${" ".repeat(`${line}`.length)} │`)} ${padding}${paint(colour, marker)}`,
  ].join("\n");
}

export function renderDiagnostic(diagnostic: Diagnostic, paint: Paint): string {
  const { code, severity, message, locations, query, help } = diagnostic;
  const colour = colours[severity];
  return [
    `${paint(colour, `${severity}[${code}]`)}: ${indent(printable(message), "  ")}`,
    ...(query ? [`  This query cannot be served:\n    ${indent(printable(query), "    ")}`] : []),
    ...locations.map((location) => renderFrame(location, colour, paint)),
    ...(help ? [`  ${paint("green", "help")}: ${indent(printable(help), "        ")}`] : []),
  ].join("\n\n");
}

/** A code that occurs once or twice keeps its frames if it is a warning: it may be the one that matters. */
function renderHints(hints: readonly Diagnostic[], { paint, allHints }: TextOptions): string[] {
  if (allHints || hints.length <= MAX_HINTS_SHOWN) return hints.map((hint) => renderDiagnostic(hint, paint));

  const groups = new Map<string, [Diagnostic, ...Diagnostic[]]>();
  for (const hint of hints) {
    const group = groups.get(hint.code);
    if (group) group.push(hint);
    else groups.set(hint.code, [hint]);
  }
  const shown: string[] = [];
  const counted: string[] = [];
  for (const group of groups.values()) {
    const [{ code, severity, locations }] = group;
    if (severity === "warning" && group.length <= 2) {
      shown.push(...group.map((hint) => renderDiagnostic(hint, paint)));
    } else {
      const first = locations[0] ? `, first at ${placeOf(locations[0])}` : "";
      counted.push(`${paint(colours[severity], `${severity}[${code}]`)} × ${group.length}${first}`);
    }
  }
  return counted.length ? [...shown, `${counted.join("\n")}\nAdd --all-hints to see each one.`] : shown;
}

/** Hints come first and errors last, where a terminal leaves them in view. */
export function renderText({ diagnostics, summary }: Report, options: TextOptions): string {
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  const hints = diagnostics.filter(({ severity }) => severity !== "error");
  const closing = summary ?? (errors.length > 1 ? `${countOf(errors.length, "error")}.` : undefined);
  const blocks = [
    ...renderHints(hints, options),
    ...errors.map((error) => renderDiagnostic(error, options.paint)),
    ...(closing ? [printable(closing)] : []),
  ];
  return blocks.length ? `${blocks.join("\n\n")}\n` : "";
}
