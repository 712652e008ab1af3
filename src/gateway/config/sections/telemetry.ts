import { z } from "zod";

export const telemetryKeys = {
  access_log: z.boolean().default(false).describe("Whether each request is logged."),
  tracing: z.strictObject({}).optional().describe("Traces over OTLP."),
};
