import { z } from "zod";

export const trafficKeys = {
  trusted_proxies: z.array(z.string()).prefault([]).describe("Proxies whose `x-forwarded-for` is believed."),
  rate_limits: z
    .array(z.strictObject({ claim: z.string().optional().describe("A claim.") }))
    .prefault([])
    .describe("Rate limits."),
  load_shedding: z.strictObject({}).optional().describe("When requests are refused with 503."),
};
