import { subscribe, unsubscribe } from "node:diagnostics_channel";
import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { expect, it, onTestFinished } from "vitest";
import { engineDefaults } from "../../../src/gateway/config/defaults.js";
import { GatewayServer } from "../../../src/gateway/server/server.js";
import { unwrap } from "../../support/inputs.js";

it("answers a request that came during a hold with the version that is live after it", async () => {
  const server = new GatewayServer(engineDefaults.limits, console);
  const { origin } = unwrap(await server.listen("127.0.0.1", 0));
  let arrived = false;
  const onRequest = () => {
    arrived = true;
  };
  subscribe("http.server.request.start", onRequest);
  onTestFinished(async () => {
    unsubscribe("http.server.request.start", onRequest);
    await server.drain({ delayMs: 0, graceMs: 0 }, AbortSignal.abort());
  });

  server.engine = { version: "old" };
  server.hold();
  const response = fetch(`${origin}/health/ready`);
  await expect.poll(() => arrived).toBe(true);
  server.engine = { version: "new" };
  server.release();
  expect(await (await response).json()).toEqual({ status: "ready", version: "new" });
});

it("applies a header timeout that is set while it listens", async () => {
  const server = new GatewayServer({ ...engineDefaults.limits, headerTimeoutMs: 3_600_000 }, console);
  const { port } = unwrap(await server.listen("127.0.0.1", 0));
  onTestFinished(async () => void (await server.drain({ delayMs: 0, graceMs: 0 }, AbortSignal.abort())));
  server.limits = { ...engineDefaults.limits, headerTimeoutMs: 50 };
  expect(await text(connect(port, "127.0.0.1"))).toMatch(/^HTTP\/1.1 408/);
});
