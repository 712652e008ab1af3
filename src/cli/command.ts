import { Command, Option, type OptionValues } from "commander";
import { type Format, printReport } from "./output/print.js";
import { exitStatusOf, type Report } from "./report.js";

export interface CommandContext {
  readonly format: Format;
  /** The positional arguments. */
  readonly args: readonly string[];
  /** Prints a report now, for a command that keeps running. In JSON, each takes one line. */
  emit(report: Report): void;
}

export interface CommandDefinition<Options> {
  readonly name: string;
  readonly description: string;
  /** Whole command lines, for `--help` and the reference page. */
  readonly examples: readonly [string, ...string[]];
  /** The command's stdout is a document that people redirect, so diagnostics go to stderr. */
  readonly printsDocument?: true;
  /** Declares arguments and flags. `--format` is added. */
  configure(command: Command): void;
  /** Imports what it needs when called, so that `--help` and the other commands start quickly. */
  run(options: Options, context: CommandContext): Promise<Report | undefined>;
}

export interface CliCommand {
  readonly command: Command;
  readonly examples: readonly string[];
}

export function defineCommand<Options extends OptionValues>(definition: CommandDefinition<Options>): CliCommand {
  const { name, description, examples, printsDocument } = definition;
  const command = new Command(name).description(description);
  definition.configure(command);
  command
    .addOption(new Option("--format <format>", "how to print the result").choices(["text", "json"]).default("text"))
    .addHelpText(
      "after",
      `\nExample${examples.length > 1 ? "s" : ""}:\n${examples.map((line) => `  ${line}`).join("\n")}`,
    )
    .action(async () => {
      const options = command.opts<Options & { format: Format; allHints?: boolean }>();
      const style = { format: options.format, allHints: options.allHints, printsDocument };
      const report = await definition.run(options, {
        format: options.format,
        args: command.args,
        emit: (interim) => printReport(interim, style),
      });
      if (!report) return;
      printReport(report, style);
      process.exitCode = exitStatusOf(report);
    });
  return { command, examples };
}
