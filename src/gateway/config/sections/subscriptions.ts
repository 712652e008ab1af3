import { z } from "zod";
import { positiveDuration } from "../../../config/duration.js";
import { DEFAULT_KEEP_ALIVE_MS, subscriptionProtocols } from "../../subgraphs/transport-settings.js";

const subscriptions = z.strictObject({
  protocol: z
    .enum(subscriptionProtocols)
    .default("websocket")
    .describe("`websocket` is graphql-transport-ws. `sse` is GraphQL over server-sent events."),
  path: z
    .string()
    .regex(/^\/[!"$-~]*$/, "must be a path with no space or #, such as /graphql/stream")
    .optional()
    .describe("Replaces the path and query of the subgraph's URL."),
  keep_alive: positiveDuration
    .prefault(`${DEFAULT_KEEP_ALIVE_MS / 1000}s`)
    .describe("The time between two pings. A WebSocket that stays silent from one to the next counts as lost."),
});

export const subscriptionDefaults = {
  subscriptions: subscriptions.optional().describe("How the gateway subscribes to subgraphs."),
};

export const subscriptionOverrides = {
  subscriptions: subscriptions.optional().describe("Its keys replace those of `subgraph_defaults.subscriptions`."),
};
