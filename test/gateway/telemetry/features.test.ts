import { expect, it } from "vitest";
import { eventLog } from "../../../src/dev/event-log.js";
import { gatewayConfigSchema } from "../../../src/gateway/config/schema.js";
import { createContext } from "../../../src/gateway/request-context.js";
import { openAccessLog } from "../../../src/gateway/telemetry/access-log.js";
import { openTracing } from "../../../src/gateway/telemetry/tracing/feature.js";
import { MAX_BATCH_SPANS, MAX_QUEUED_SPANS } from "../../../src/gateway/telemetry/tracing/limits.js";
import { spansOf, startCollector } from "../../support/collector.js";

/** Passes requests through a feature, whose log is that of `dev`. */
async function serve(open, config, requests: number) {
  const events = [];
  const log = eventLog((event) => events.push(event));
  const { value: feature } = await open({ config: gatewayConfigSchema.parse(config) }, log);
  for (let count = 0; count < requests; count++) {
    const context = createContext();
    feature.admit?.(context);
    feature.finish({ status: 200, version: "1" }, context);
  }
  return { feature, events };
}

it("keeps a bounded number of spans while the collector has not answered", async () => {
  const collector = await startCollector();
  const tracing = { endpoint: collector.origin, protocol: "http/json" };
  // They all end in one turn, so no answer can come between them.
  const { feature } = await serve(openTracing, { tracing }, 2 * MAX_QUEUED_SPANS);
  const kept = MAX_QUEUED_SPANS + MAX_BATCH_SPANS;
  await expect.poll(() => collector.received.length).toBe(kept / MAX_BATCH_SPANS);
  await feature.stop();
  expect(spansOf(collector)).toHaveLength(kept);
});

it("tells dev once of a collector that keeps failing", async () => {
  const collector = await startCollector((response) => response.writeHead(500).end());
  const { feature, events } = await serve(
    openTracing,
    { tracing: { endpoint: collector.origin } },
    3 * MAX_BATCH_SPANS,
  );
  await expect.poll(() => collector.received.length).toBe(3);
  await feature.stop();
  expect(events).toMatchObject([{ diagnostics: [{ code: "TRACE_EXPORT_FAILED", severity: "warning" }] }]);
});

it("keeps the access log out of dev's output", async () => {
  expect((await serve(openAccessLog, { access_log: true }, 3)).events).toEqual([]);
});
