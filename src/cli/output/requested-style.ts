import { parseArgs } from "node:util";
import type { Command } from "commander";
import { formatNamed } from "./formats.js";
import type { PrintStyle } from "./print.js";
import { overwritesAny, parseReportFile, type ReportFile } from "./report-files.js";

function validReportFiles(values: readonly unknown[]): ReportFile[] {
  return values.reduce<ReportFile[]>((files, value) => {
    try {
      return parseReportFile(String(value), files);
    } catch {
      return files;
    }
  }, []);
}

/**
 * The output that a command line asks for, read leniently: a job expects its documents even when the line has a
 * mistake, at which the real parser stops.
 */
export function requestedStyle(args: readonly string[], command: Command | undefined): PrintStyle {
  const valuesOf = (name: string): string[] =>
    args.flatMap((arg, index) => {
      if (arg === `--${name}`) return args[index + 1] ?? [];
      return arg.startsWith(`--${name}=`) ? arg.slice(name.length + 3) : [];
    });
  const { values, positionals } = parseArgs({ args: [...args], strict: false });
  const others = [...positionals, ...Object.values(values), ...Object.values(command?.opts() ?? {})];
  return {
    command: command?.name() ?? "command",
    format: formatNamed(valuesOf("format").at(-1)) ?? "text",
    config: valuesOf("config").at(-1),
    reports: validReportFiles(valuesOf("report")).filter((report) => !overwritesAny(report, others)),
  };
}
