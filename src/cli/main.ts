import { createRequire } from "node:module";
import { Command, CommanderError } from "commander";
import { messageOf, refuse, systemCodeOf } from "../diagnostics/problem.js";
import { commands } from "./commands.js";
import { printReport } from "./output/print.js";
import { exitStatusOf, type Report } from "./report.js";

const args = process.argv.slice(2);
const wantsJson = args.some(
  (arg, index) => arg === "--format=json" || (arg === "--format" && args[index + 1] === "json"),
);

function createProgram(): Command {
  const { version, description }: { version: string; description: string } = createRequire(import.meta.url)(
    "../../package.json",
  );
  const program = new Command("graphweld")
    .description(description)
    .version(version)
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ outputError: () => undefined })
    .addHelpText("after", "\nExample:\n  graphweld compose && graphweld serve");
  for (const { command } of commands) program.addCommand(command.copyInheritedSettings(program));
  return program;
}

function reportOf(thrown: unknown): Report {
  if (thrown instanceof CommanderError) {
    const command = commands.find(({ command }) => command.name() === args[0]) ? `graphweld ${args[0]}` : "graphweld";
    const cause = thrown.code === "commander.help" ? "no command was given" : thrown.message.replace(/^error: /, "");
    const message = cause.replace(/^./, (first) => first.toUpperCase()).replace(/\n\((.*)\)$/, ". $1");
    return refuse("USAGE", /[.?]$/.test(message) ? message : `${message}.`, { help: `Run \`${command} --help\`.` });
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

try {
  await createProgram().parseAsync(args, { from: "user" });
} catch (thrown) {
  if (!(thrown instanceof CommanderError && thrown.exitCode === 0)) {
    const report = reportOf(thrown);
    printReport(report, { format: wantsJson ? "json" : "text" });
    process.exitCode = exitStatusOf(report);
  }
}
