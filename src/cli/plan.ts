import { defineCommand } from "./command.js";
import type { PlanOptions } from "./plan/run.js";
import { repeatable } from "./repeatable.js";

export const planCommand = defineCommand<PlanOptions>({
  name: "plan",
  description: "Show the subgraph requests that the gateway makes for an operation.",
  examples: [
    "graphweld plan '{ order(id: 2) { buyer { name } } }'",
    `graphweld plan orders.graphql --operation-name Orders --variables '{"full":true}' --format mermaid`,
  ],
  printsDocument: true,
  drawsDiagram: true,
  configure: (command) =>
    command
      .argument("<operation>", "a file, - for standard input, or the operation's text")
      .option(
        "--artifact <graph>",
        "an artifact or supergraph SDL: a file, a URL, or a store with an optional #channel",
        "supergraph.json",
      )
      .option("--operation-name <name>", "the operation to plan, in a document with several")
      .option("--variables <json>", "the variables of @skip and @include: a JSON object, or a file with one")
      .option("--label <label>", "turn on a label of @override (repeatable)", repeatable)
      .option(
        "--gateway-config <file>",
        "the gateway's config, for its limits and labels (default: gateway.yaml, if there is one)",
      ),
  run: async (options, { args: [operation = ""], format }) =>
    (await import("./plan/run.js")).runPlanCommand(operation, options, format),
});
