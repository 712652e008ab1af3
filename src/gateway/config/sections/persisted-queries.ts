import { z } from "zod";
import type { GatewayConfig } from "../schema.js";

export const persistedQueryKeys = {
  persisted_queries: z
    .strictObject({
      automatic: z.boolean().default(true).describe("Whether clients may register operations by hash."),
      safelist: z.strictObject({}).optional().describe("The only operations that may run."),
    })
    .prefault({})
    .describe("Operations that clients name by a hash or an id."),
};

export const persistedQueryDefaults = {};
export const persistedQueryOverrides = {};

export const sendsPersistedQueries = (_config: GatewayConfig): boolean => false;
