import { z } from "zod";
import { headerValue } from "../../../config/headers.js";
import { type Direction, whyReserved } from "../../subgraphs/headers/names.js";
import type { GatewayConfig } from "../schema.js";

function nameFor(direction: Direction, syntax: RegExp) {
  return z
    .string()
    .regex(syntax, "is not a valid header name")
    .superRefine((written, context) => {
      const name = written.toLowerCase();
      const why = whyReserved(name, direction);
      const params = { help: "Take it out of the rule. Such a header never passes, even under a pattern." };
      if (why) context.addIssue({ code: "custom", message: `names ${name}, which ${why}`, params });
    });
}

function rulesFor(direction: Direction) {
  const name = nameFor(direction, /^[\w!#$%&'+.^`|~-]+$/);
  // Of the characters that a name may hold, those of regular expressions are left out: `x-.*` would match nothing.
  const pattern = nameFor(direction, /^[\w!#%&'*.`~-]+$/)
    .refine((written) => !written.includes(".*"), "is a regular expression; write * alone for any characters")
    .toLowerCase();
  const patterns = z.union([pattern, z.array(pattern)]).optional();
  const rule = z
    .strictObject({
      forward: patterns.describe("The headers to pass on, by name. `*` stands for any characters."),
      rename: z
        .strictObject({
          from: name.toLowerCase().describe("The name that it arrives with."),
          to: name.toLowerCase().describe("The name that it leaves with."),
        })
        .optional()
        .describe("Passes a header on under another name."),
      set: z.record(name, headerValue).optional().describe("Fixed values, by name."),
      remove: patterns.describe("The headers to take out again, by name or pattern."),
    })
    .refine((given) => Object.keys(given).length === 1, {
      message: "needs exactly one of forward, rename, set and remove",
      params: { help: "Give each rule an entry of its own in the list, such as `- forward: cookie`." },
    });
  return z.array(rule).prefault([]);
}

const headers = z.strictObject({
  request: rulesFor("request").describe("Rules for what a subgraph is sent, applied in order."),
  response: rulesFor("response").describe("Rules for what comes back to the client, applied in order."),
});

export type HeaderSettings = z.output<typeof headers>;
export type HeaderRule = HeaderSettings["request"][number];

export const headerDefaults = {
  headers: headers.optional().describe("Header rules for every subgraph."),
  mask_errors: z.boolean().default(false).describe("Whether subgraphs' error messages go to the log, not to clients."),
};

export const headerOverrides = {
  headers: headers.optional().describe("Header rules that follow those of `subgraph_defaults`."),
  mask_errors: z.boolean().optional().describe("Whether its error messages go to the log, not to clients."),
};

const layersOf = ({ subgraph_defaults, subgraphs }: GatewayConfig) => [subgraph_defaults, ...Object.values(subgraphs)];

export const hasHeaderRules = (config: GatewayConfig): boolean => layersOf(config).some((layer) => layer.headers);
export const masksErrors = (config: GatewayConfig): boolean => layersOf(config).some((layer) => layer.mask_errors);
