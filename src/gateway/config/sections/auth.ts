import { z } from "zod";
import type { GatewayConfig } from "../schema.js";

export const authKeys = {
  auth: z
    .strictObject({
      jwt: z.strictObject({}).optional().describe("Verifies a client's token."),
      require: z.boolean().default(false).describe("Whether anonymous clients are shut out."),
      scopes_claim: z
        .string()
        .min(1)
        .default("scope")
        .describe("The claim that holds the scopes for `@requiresScopes`."),
      policies: z
        .record(z.string(), z.strictObject({}).describe("A rule."))
        .prefault({})
        .describe("The rules for `@policy`, by name."),
    })
    .prefault({})
    .describe("Who is asking."),
};

export const hasClaimHeaders = (_config: GatewayConfig): boolean => false;
