import { InvalidArgumentError, Option } from "commander";
import type { Assignment } from "../compose/swap.js";

/** Commander quotes the argument of a flag that it refuses, so this judges the form and leaves the value alone. */
function assignments(flags: string, description: string, example: string): Option {
  return new Option(flags, description).argParser((text, earlier: readonly Assignment[] | undefined) => {
    const [, name, value] = /^([^=\p{Cc}]+)=(.+)$/su.exec(text) ?? [];
    if (!name?.trim() || !value) throw new InvalidArgumentError(`Put the subgraph's name first, as in ${example}.`);
    return [...(earlier ?? []), { name, value }];
  });
}

export const subgraphOption = () =>
  assignments(
    "--subgraph <name=path>",
    "swap this file or glob into the --base artifact as that subgraph's SDL (repeatable)",
    "reviews=schema.graphql",
  );

export const routingUrlOption = (description = "the URL of a --subgraph that is new or has moved") =>
  assignments("--routing-url <name=url>", `${description} (repeatable)`, "reviews=http://reviews:4000/graphql");
