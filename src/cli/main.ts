import { Command, CommanderError } from "commander";
import { messageOf, refuse, systemCodeOf } from "../diagnostics/problem.js";
import { commands } from "./commands.js";
import { manifest } from "./manifest.js";
import { withoutCommands } from "./output/job-log.js";
import { printReport } from "./output/print.js";
import { requestedStyle } from "./output/requested-style.js";
import { printable } from "./output/terminal.js";
import type { Report } from "./report.js";

const args = process.argv.slice(2);
const chosen = commands.find(({ command }) => command.name() === args[0]);

function createProgram(): Command {
  const program = new Command("graphweld")
    .description(manifest.description)
    .version(manifest.version)
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ outputError: () => undefined })
    .addHelpText("after", "\nExamples:\n  graphweld init && graphweld dev\n  graphweld compose && graphweld serve");
  for (const { command } of commands) program.addCommand(command.copyInheritedSettings(program));
  return program;
}

function reportOf(thrown: unknown): Report {
  if (thrown instanceof CommanderError) {
    const command = chosen ? `graphweld ${args[0]}` : "graphweld";
    const cause = thrown.code === "commander.help" ? "no command was given" : thrown.message.replace(/^error: /, "");
    // The value of a misspelt flag, such as a header, may be a secret.
    const safe = cause.replace(/^(unknown option '(?:--[^=']*(?==)|-[^-])).*'/s, "$1'");
    const message = safe.replace(/^./, (first) => first.toUpperCase()).replace(/\n\((.*)\)$/, ". $1");
    const meansArtifact =
      safe.startsWith("unknown option '--store'") && chosen?.command.options.some(({ long }) => long === "--artifact");
    const help = meansArtifact ? "Name the store with --artifact." : `Run \`${command} --help\`.`;
    return refuse("USAGE", /[.?]$/.test(message) ? message : `${message}.`, { help });
  }
  const detail = process.env.GRAPHWELD_DEBUG && thrown instanceof Error ? thrown.stack : undefined;
  return refuse("INTERNAL_ERROR", detail ?? messageOf(thrown), {
    help: "This is a bug in Graphweld. Run again with GRAPHWELD_DEBUG=1, and report what it prints.",
  });
}

// A reader such as `head` may close the pipe before the output ends.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error) => {
    if (systemCodeOf(error) !== "EPIPE") throw error;
  });
}

async function reportThrown(thrown: unknown): Promise<void> {
  const style = requestedStyle(args, chosen?.command);
  const plain = { command: style.command, format: style.format === "json" ? "json" : "text" } as const;
  process.exitCode = await printReport(reportOf(thrown), chosen?.forCi ? style : plain);
}

// A job expects its documents even after a crash outside the command's own chain of promises.
if (chosen?.forCi) {
  process.once("uncaughtException", async (thrown) => {
    if (process.exitCode === undefined) await reportThrown(thrown);
    else process.stderr.write(`${withoutCommands(printable(messageOf(thrown)))}\n`);
    process.stdout.write("", () => process.exit(2));
  });
}

try {
  await createProgram().parseAsync(args, { from: "user" });
} catch (thrown) {
  if (!(thrown instanceof CommanderError && thrown.exitCode === 0)) await reportThrown(thrown);
}
