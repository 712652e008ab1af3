import { z } from "zod";
import { positiveDuration } from "../../../config/duration.js";

const count = z.int().min(1);

export const limitKeys = {
  limits: z
    .strictObject({
      max_body_bytes: count
        .max(256_000_000)
        .default(2_000_000)
        .describe("The size of a request's body, as sent and after decompression, and of a WebSocket's message."),
      max_tokens: count.default(15_000).describe("The number of tokens in an operation's text."),
      max_nesting: count
        .max(1000)
        .default(200)
        .describe("The depth of braces and brackets in an operation, and in its variables."),
      max_depth: count.default(50).describe("The depth of fields inside fields. Introspection counts as one level."),
      max_aliases: z.int().min(0).default(500).describe("The number of aliases, with fragments written out."),
      max_introspection_aliases: z
        .int()
        .min(0)
        .default(20)
        .describe("The number of aliases on and under `__schema`, where each can repeat the whole schema."),
      max_root_fields: count.default(500).describe("The number of fields at the top of the response."),
      max_fields: count.max(50_000).default(10_000).describe("The number of fields, with fragments written out."),
      planning_timeout: positiveDuration
        .prefault("10s")
        .describe("The time to validate and plan one operation, on the compiled engine."),
      plan_cache_bytes: count
        .default(64_000_000)
        .describe("The memory for cached plans, on the compiled engine. The least recently used go first."),
      header_timeout: positiveDuration
        .prefault("10s")
        .describe("The time for a client to send a request's headers, or a WebSocket's `connection_init`."),
      body_timeout: positiveDuration.prefault("30s").describe("The time for a client to send a request's body."),
      write_timeout: positiveDuration
        .prefault("60s")
        .describe("The time for a client to take its response, from when that is ready."),
      max_buffered_bytes: count
        .default(4_000_000)
        .describe("How far a client may fall behind its streams. One that stays further behind is cut off."),
      max_subscriptions: count.default(50_000).describe("The number of open subscriptions in one process."),
      max_websockets: count.default(20_000).describe("The number of clients' WebSockets in one process."),
      max_operations_per_websocket: count
        .default(5000)
        .describe("The number of subscriptions and other operations open on one WebSocket."),
      heartbeat_interval: positiveDuration
        .prefault("5s")
        .describe("The time between heartbeats to a subscriber. A WebSocket that misses three pings is dropped."),
    })
    .prefault({})
    .describe("The largest and the slowest request that is accepted."),
  cost: z
    .strictObject({
      max: z.int().min(0).max(1e15).describe("The highest estimated cost that is accepted."),
      default_list_size: z.int().min(0).default(10).describe("The length assumed of a list that has no `@listSize`."),
    })
    .optional()
    .describe("A limit on what an operation may cost, by `@cost` and `@listSize`."),
  introspection: z
    .boolean()
    .default(true)
    .describe("Whether clients may ask for `__schema` and `__type`, and errors may suggest names."),
};
