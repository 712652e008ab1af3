import type { Report } from "../report.js";

/** The version of the JSON documents that commands print. */
const OUTPUT_FORMAT = 1;

/** One document on one line, without what only code frames need. */
export function renderJson({ ok, diagnostics, changes, data }: Report): string {
  const listed = diagnostics.map(({ code, severity, message, coordinate, locations, query, help }) => ({
    code,
    severity,
    message,
    coordinate,
    locations: locations.map(({ subgraph, file, line, column }) => ({ subgraph, file, line, column })),
    query,
    help,
  }));
  return `${JSON.stringify({ format: OUTPUT_FORMAT, ok, diagnostics: listed, changes, ...data })}\n`;
}
