import { z } from "zod";
import { duration, positiveDuration } from "../../../config/duration.js";

const settings = z.strictObject({
  ttl: duration.optional().describe("The lifetime of what `ttls` does not name. Without it, subgraphs must give one."),
  max_ttl: positiveDuration.prefault("1h").describe("The longest lifetime, whatever subgraphs and other keys say."),
  ttls: z
    .record(z.string().regex(/^[_a-z]\w*(\.[_a-z]\w*)?$/i, "is neither a type nor Type.field"), duration)
    .prefault({})
    .describe("Lifetimes by `Type` or `Type.field`. With `0s`, a query that selects it is never stored."),
  max_bytes: z.int().min(1).default(64_000_000).describe("The memory for responses in each process, without `redis`."),
  max_entry_bytes: z.int().min(1).default(1_000_000).describe("A larger response is not stored."),
});

export type ResponseCacheConfig = z.output<typeof settings>;

export const responseCacheKeys = {
  response_cache: z
    .union([z.boolean(), settings])
    .optional()
    .describe("Keeps the answers to queries, in memory or in `redis`. `true` follows subgraphs' `Cache-Control`."),
};

export const responseCacheOf = (given: true | ResponseCacheConfig): ResponseCacheConfig =>
  given === true ? settings.parse({}) : given;
