import { exitStatusOf, type Report } from "../report.js";
import { renderJson } from "./json.js";
import { paintFor } from "./terminal.js";
import { renderText } from "./text.js";

export type Format = "text" | "json";

export interface PrintStyle {
  readonly format: Format;
  readonly allHints?: boolean | undefined;
  readonly printsDocument?: boolean | undefined;
}

/** A verdict on the input is the command's result, and goes to stdout. Why it could not run goes to stderr. */
export function printReport(report: Report, { format, allHints = false, printsDocument }: PrintStyle): void {
  if (format === "json") {
    process.stdout.write(renderJson(report));
    return;
  }
  const stream = printsDocument || exitStatusOf(report) === 2 ? process.stderr : process.stdout;
  stream.write(renderText(report, { paint: paintFor(stream, process.env), allHints }));
  if (report.document !== undefined) process.stdout.write(report.document);
}
