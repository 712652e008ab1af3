import { Command, Option, type OptionValues } from "commander";
import { ciFormats, type Format, plainFormats } from "./output/formats.js";
import { printReport } from "./output/print.js";
import { overwritesAny, parseReportFile, type ReportFile } from "./output/report-files.js";
import type { Report } from "./report.js";

export interface CommandContext {
  readonly format: Format;
  /** The positional arguments. */
  readonly args: readonly string[];
  /** Prints a report now, for a command that keeps running. In JSON, each takes one line. */
  emit(report: Report): Promise<void>;
}

export interface CommandDefinition<Options> {
  readonly name: string;
  readonly description: string;
  /** Whole command lines, for `--help` and the reference page. */
  readonly examples: readonly [string, ...string[]];
  /** The command's stdout is a document that people redirect, so diagnostics go to stderr. */
  readonly printsDocument?: true;
  /** The command also takes `--format mermaid`, for which its document is a diagram. */
  readonly drawsDiagram?: true;
  /** The command judges a graph, so it also takes the formats of CI services, and `--report`. */
  readonly forCi?: true;
  /** Declares arguments and flags. `--format` is added. */
  configure(command: Command): void;
  /** Imports what it needs when called, so that `--help` and the other commands start quickly. */
  run(options: Options, context: CommandContext): Promise<Report | undefined>;
}

export interface CliCommand {
  readonly command: Command;
  readonly examples: readonly string[];
  readonly forCi: boolean;
}

interface OutputOptions {
  readonly format: Format;
  readonly report?: readonly ReportFile[];
  readonly config?: string;
  readonly allHints?: boolean;
}

export function defineCommand<Options extends OptionValues>(definition: CommandDefinition<Options>): CliCommand {
  const { name, description, examples, printsDocument, forCi = false } = definition;
  const command = new Command(name).description(description);
  definition.configure(command);
  const formats = forCi ? ciFormats : [...plainFormats, ...(definition.drawsDiagram ? ["mermaid"] : [])];
  command.addOption(new Option("--format <format>", "how to print the result").choices(formats).default("text"));
  if (forCi) {
    command.option(
      "--report <format=file>",
      "also write the result to a file, in any of those formats (repeatable)",
      parseReportFile,
    );
  }
  command
    .addHelpText(
      "after",
      `\nExample${examples.length > 1 ? "s" : ""}:\n${examples.map((line) => `  ${line}`).join("\n")}`,
    )
    .action(async () => {
      const options = command.opts<Options & OutputOptions>();
      const { format, report: reports, config, allHints } = options;
      const clash = reports?.find((file) => overwritesAny(file, [...command.args, ...Object.values(options)]));
      if (clash) command.error(`--report would overwrite ${clash.file}, which the command also reads or writes`);

      const style = { command: name, format, reports, config, allHints, printsDocument };
      const report = await definition.run(options, {
        format,
        args: command.args,
        emit: async (interim) => void (await printReport(interim, style)),
      });
      if (report) process.exitCode = await printReport(report, style);
    });
  return { command, examples, forCi };
}
