import { z } from "zod";

export const browserKeys = {
  cors: z.strictObject({}).optional().describe("Which websites may call the gateway."),
  csrf: z
    .strictObject({ enabled: z.boolean().default(true).describe("Whether it is on.") })
    .prefault({})
    .describe("Protection from cross-site request forgery."),
};
