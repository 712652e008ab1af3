import { setTimeout as sleep } from "node:timers/promises";
import { Resource } from "@opentelemetry/resources";
import {
  BasicTracerProvider,
  BatchSpanProcessor,
  ParentBasedSampler,
  TraceIdRatioBasedSampler,
} from "@opentelemetry/sdk-trace-base";
import { succeed } from "../../../diagnostics/diagnostic.js";
import type { TracingConfig } from "../../config/sections/telemetry.js";
import type { OpenFeature } from "../../pipeline/feature.js";
import { CollectorExporter } from "./exporter.js";
import { BATCH_MS, EXPORT_MS, FLUSH_MS, MAX_BATCH_SPANS, MAX_QUEUED_SPANS } from "./limits.js";
import { spanHooks } from "./spans.js";

/** It is not registered globally, and is given every setting that it would otherwise take from an OTEL_* variable. */
function providerFor({ service_name, sample_ratio }: TracingConfig, exporter: CollectorExporter): BasicTracerProvider {
  const batches = new BatchSpanProcessor(exporter, {
    maxQueueSize: MAX_QUEUED_SPANS,
    maxExportBatchSize: MAX_BATCH_SPANS,
    scheduledDelayMillis: BATCH_MS,
    // Longer than the exporter's own limit, so that one batch has ended before the next sets out.
    exportTimeoutMillis: 2 * EXPORT_MS,
  });
  return new BasicTracerProvider({
    resource: new Resource({ "service.name": service_name }),
    mergeResourceWithDefaults: false,
    sampler: new ParentBasedSampler({ root: new TraceIdRatioBasedSampler(sample_ratio) }),
    spanLimits: { attributeCountLimit: 32, attributeValueLengthLimit: 256 },
    spanProcessors: [batches],
  });
}

export const openTracing: OpenFeature = ({ config: { tracing } }, log) => {
  if (!tracing) return succeed({});
  const exporter = new CollectorExporter(tracing, log);
  const provider = providerFor(tracing, exporter);
  return succeed({
    ...spanHooks(provider.getTracer("graphweld")),
    async stop() {
      // The provider gives up at the first batch that fails, which the exporter has logged. The others may still arrive.
      const flushed = provider.shutdown().catch(() => exporter.shutdown());
      await Promise.race([flushed, sleep(FLUSH_MS, undefined, { ref: false })]);
      exporter.abandon();
    },
  });
};
