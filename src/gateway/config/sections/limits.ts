import { z } from "zod";
import { positiveDuration } from "../../../config/duration.js";

export const limitKeys = {
  limits: z
    .strictObject({
      max_body_bytes: z.int().min(1).max(256_000_000).default(2_000_000).describe("The size of a request's body."),
      max_tokens: z.int().min(1).default(15_000).describe("The number of tokens in an operation's text."),
      max_nesting: z
        .int()
        .min(1)
        .max(1000)
        .default(200)
        .describe("The depth of braces and brackets in an operation, and in its variables."),
      planning_timeout: positiveDuration
        .prefault("10s")
        .describe("The time to validate and plan one operation, on the compiled engine."),
      plan_cache_bytes: z
        .int()
        .min(1)
        .default(64_000_000)
        .describe("The memory for cached plans, on the compiled engine. The least recently used go first."),
    })
    .prefault({})
    .describe("The largest request that is accepted."),
  cost: z.strictObject({}).optional().describe("A limit on what an operation may cost."),
};
