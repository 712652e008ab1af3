import { Option } from "commander";
import { refuse } from "../diagnostics/problem.js";
import { isStandardInput } from "../diagnostics/text-file.js";
import { countOf, firstOf } from "../diagnostics/wording.js";
import type { Initialized } from "../init/init.js";
import type { CiService } from "../init/workflow.js";
import { defineCommand } from "./command.js";

const SHOWN = 10;

const firstFew = (items: readonly string[]) => firstOf(items, SHOWN);

function summaryOf({ subgraphs, skipped, written, next }: Initialized): string {
  return [
    `Found ${countOf(subgraphs.length, "subgraph")}: ${firstFew(subgraphs)}.`,
    ...(skipped.length > 0 ? [`Skipped ${firstFew(skipped.map(({ file, reason }) => `${file} (${reason})`))}.`] : []),
    `Wrote ${firstFew(written)}.`,
    "",
    `Next: ${next}`,
  ].join("\n");
}

export const initCommand = defineCommand<{ readonly config: string; readonly ci?: CiService }>({
  name: "init",
  description: "Write subgraphs.yaml from the SDL files found here, a Rover config, a supergraph or running subgraphs.",
  examples: [
    "graphweld init",
    "graphweld init --ci github",
    "graphweld init supergraph.yaml",
    "graphweld init supergraph.graphql",
    "graphweld init users=http://localhost:4001/graphql orders=http://localhost:4002/graphql",
  ],
  configure: (command) =>
    command
      .argument("[source...]", "a Rover config, a supergraph or artifact, or NAME=URL for each subgraph")
      .option("--config <file>", "the config to write", "subgraphs.yaml")
      .addOption(
        new Option("--ci <service>", "write a pipeline that checks each change, also for a config that exists").choices(
          ["github", "gitlab"],
        ),
      ),
  async run({ config, ci }, { args }) {
    if ([config, ...args].some(isStandardInput)) {
      return refuse("USAGE", "init does not use standard input or output.", { help: "Name a file." });
    }
    const { init } = await import("../init/init.js");
    const outcome = await init({ cwd: process.cwd(), sources: args, config, ci });
    return outcome.ok ? { ...outcome, data: { ...outcome.value }, summary: summaryOf(outcome.value) } : outcome;
  },
});
