import type { Location } from "../../diagnostics/diagnostic.js";
import { withoutCommands } from "./job-log.js";
import { type Paint, printable, printableLine, type Style } from "./terminal.js";

/** `users.graphql:3:1`, and what holds the file if the work tree does not. */
export function placeOf({ file, line, column, revision }: Location): string {
  const holder = revision ? ` in ${revision.kind} ${revision.id.slice(0, 12)}` : "";
  return printableLine(`${file}:${line}:${column}${holder}`);
}

/** A place, with its line and a marker below the span. */
export function renderFrame(location: Location, colour: Style, paint: Paint): string {
  const { subgraph, line, label, excerpt } = location;
  const owner = subgraph ? paint("dim", ` (${printableLine(subgraph)})`) : "";
  const heading = `  ${paint("bold", placeOf(location))}${owner}`;
  const note = label ? ` ${printableLine(label)}` : "";
  if (!excerpt) return `${heading}${note}`;

  const text = printable(excerpt.text).replaceAll("\n", " ");
  // The text in front of the span is measured as it will be printed.
  const padding = withoutCommands(`│${text.slice(0, excerpt.start)}`)
    .slice(1)
    .replace(/[^\t]/gu, " ");
  const marker = `${"^".repeat(excerpt.length)}${note}`;
  return [
    heading,
    `  ${paint("dim", `${line} │`)} ${text}`,
    `  ${paint("dim", `${" ".repeat(`${line}`.length)} │`)} ${padding}${paint(colour, marker)}`,
  ].join("\n");
}
