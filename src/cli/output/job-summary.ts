import { appendFile, stat } from "node:fs/promises";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { messageOf, problem } from "../../diagnostics/problem.js";
import type { Report } from "../report.js";
import { type MarkdownOptions, renderMarkdown } from "./markdown.js";

/** GitHub drops the whole summary of a step when it is larger. */
const MAX_SUMMARY_BYTES = 1024 * 1024;

/** Adds the report to a GitHub step's summary. Failing to is a warning, since it changes no verdict. */
export async function appendJobSummary(file: string, report: Report, options: MarkdownOptions): Promise<Diagnostic[]> {
  const skipped = (cause: string) => [
    problem("FILE_UNWRITABLE", `The job summary was not written: ${cause}.`, { severity: "warning" }),
  ];
  const used = (await stat(file).catch(() => undefined))?.size ?? 0;
  const gap = used > 0 ? "\n\n" : "";
  const maxBytes = MAX_SUMMARY_BYTES - used - gap.length;
  const markdown = renderMarkdown(report, { ...options, maxBytes });
  if (Buffer.byteLength(markdown) > maxBytes) return skipped("this step has used up GitHub's 1 MiB");
  return appendFile(file, `${gap}${markdown}`).then(
    () => [],
    (error) => skipped(messageOf(error)),
  );
}
