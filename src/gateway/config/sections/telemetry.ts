import { z } from "zod";
import { requestHeaders } from "../../../config/headers.js";
import { httpUrl } from "../../../config/http-url.js";

const tracing = z.strictObject({
  endpoint: httpUrl.describe("The collector's OTLP/HTTP address. Without a path, `/v1/traces` is added."),
  protocol: z.enum(["http/protobuf", "http/json"]).default("http/protobuf").describe("How spans are encoded."),
  headers: requestHeaders.prefault({}).describe("Headers to send to the collector, such as its API key."),
  service_name: z.string().trim().min(1).default("graphweld").describe("The `service.name` of every span."),
  sample_ratio: z
    .number()
    .min(0)
    .max(1)
    .default(1)
    .describe("The share of requests that are traced, of those without a `traceparent`."),
});

export type TracingConfig = z.output<typeof tracing>;

export const telemetryKeys = {
  access_log: z.boolean().default(false).describe("Whether each GraphQL request is logged, at the level `info`."),
  tracing: tracing.optional().describe("Sends OpenTelemetry traces to a collector."),
};
