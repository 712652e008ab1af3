import { writeAtomically } from "../../artifact/atomic-write.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { exitStatusOf, type Report } from "../report.js";
import type { Format } from "./formats.js";
import { renderJson } from "./json.js";
import type { ReportFile } from "./report-files.js";
import { paintFor } from "./terminal.js";
import { renderText } from "./text.js";

export interface PrintStyle {
  readonly command: string;
  readonly format: Format;
  readonly reports?: readonly ReportFile[] | undefined;
  readonly config?: string | undefined;
  readonly allHints?: boolean | undefined;
  readonly printsDocument?: boolean | undefined;
}

/** A command makes its own diagram, which is printed as any other document is. */
const isPlain = (format: Format) => format === "text" || format === "json" || format === "mermaid";

function printText(report: Report, stream: NodeJS.WriteStream, { allHints = false }: PrintStyle): void {
  stream.write(renderText(report, { paint: paintFor(stream, process.env), allHints }));
}

/** A verdict on the input is the command's result, and goes to stdout. Why it could not run goes to stderr. */
function printPlainly(report: Report, style: PrintStyle): void {
  if (style.format === "json") {
    process.stdout.write(renderJson(report));
    return;
  }
  printText(report, style.printsDocument || exitStatusOf(report) === 2 ? process.stderr : process.stdout, style);
  if (report.document !== undefined) process.stdout.write(report.document);
}

function including(report: Report, more: readonly Diagnostic[]): Report {
  const ok = report.ok && more.every(({ severity }) => severity !== "error");
  return { ...report, ok, diagnostics: [...report.diagnostics, ...more] };
}

async function printForCi(found: Report, style: PrintStyle): Promise<Report> {
  const { command, format, reports = [], config, allHints = false } = style;
  const { renderers } = await import("./render.js");
  const { workspaceAt } = await import("./workspace.js");
  const options = { command, allHints, workspace: workspaceAt(process.cwd(), process.env, config) };

  const written = await Promise.all(
    reports.map(({ format, file }) => writeAtomically(file, renderers[format](found, options))),
  );
  let report = including(
    found,
    written.flatMap(({ diagnostics }) => diagnostics),
  );
  if (format === "github" && process.env.GITHUB_STEP_SUMMARY) {
    const { appendJobSummary } = await import("./job-summary.js");
    report = including(report, await appendJobSummary(process.env.GITHUB_STEP_SUMMARY, report, options));
  }

  if (isPlain(format)) {
    printPlainly(report, style);
    return report;
  }
  // A job's log shows an annotation without its place, and a document that was redirected not at all.
  if (format === "github" || exitStatusOf(report) === 2) printText(report, process.stderr, style);
  process.stdout.write(renderers[format](report, options));
  return report;
}

/** Prints a report, writes its files, and gives the exit status, which is 2 if one of them cannot be written. */
export async function printReport(report: Report, style: PrintStyle): Promise<0 | 1 | 2> {
  if (style.reports?.length || !isPlain(style.format)) {
    return exitStatusOf(await printForCi(report, style));
  }
  printPlainly(report, style);
  return exitStatusOf(report);
}
