import { z } from "zod";
import type { GatewayConfig } from "../schema.js";

const path = z.string().min(1);

export const persistedQueryKeys = {
  persisted_queries: z
    .strictObject({
      automatic: z.boolean().default(true).describe("Whether clients may register operations by hash."),
      cache_bytes: z
        .int()
        .min(1)
        .default(16_000_000)
        .describe("The memory for registered operations. The least recently used go first."),
      safelist: z
        .strictObject({
          manifest: z
            .union([path, z.array(path).min(1)])
            .describe("An Apollo or Relay manifest, or a list of them: paths from this file."),
          log_only: z.boolean().default(false).describe("Whether an unlisted operation is logged and still runs."),
        })
        .optional()
        .describe("The only operations that may run."),
    })
    .prefault({})
    .describe("Operations that clients name by a hash or an id."),
};

export const persistedQueryDefaults = {
  persisted_queries: z.boolean().default(false).describe("Whether queries go to subgraphs as hashes."),
};

export const persistedQueryOverrides = {
  persisted_queries: z.boolean().optional().describe("Whether queries go to this subgraph as hashes."),
};

export const sendsPersistedQueries = ({ subgraph_defaults, subgraphs }: GatewayConfig): boolean =>
  [subgraph_defaults, ...Object.values(subgraphs)].some(({ persisted_queries }) => persisted_queries);
