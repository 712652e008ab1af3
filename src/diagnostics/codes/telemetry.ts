import type { CodeTable } from "./code-info.js";

export const telemetryCodes = {
  TRACE_EXPORT_FAILED: {
    meaning:
      "The trace collector was down, slow or refused a batch of spans, which is lost. Requests are not affected.",
    fix: "Start the collector, or correct `tracing.endpoint`, `tracing.protocol` and `tracing.headers` in gateway.yaml.",
  },
} satisfies CodeTable;
