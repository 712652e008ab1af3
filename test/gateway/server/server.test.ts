import { subscribe, unsubscribe } from "node:diagnostics_channel";
import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { expect, it, onTestFinished } from "vitest";
import { engineDefaults } from "../../../src/gateway/config/defaults.js";
import { openCors } from "../../../src/gateway/guards/browsers/cors.js";
import { Pipeline } from "../../../src/gateway/pipeline/pipeline.js";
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

it("cuts off a client that never ends the body of a request to a side route's stream", async () => {
  const server = new GatewayServer({ ...engineDefaults.limits, bodyTimeoutMs: 50 }, console);
  server.sideRoutes = () => (response) => response.write("open");
  const { port } = unwrap(await server.listen("127.0.0.1", 0));
  onTestFinished(async () => void (await server.drain({ delayMs: 0, graceMs: 0 }, AbortSignal.abort())));
  const [whole, stalled] = [0, 9].map((length) => {
    const client = connect(port, "127.0.0.1").resume();
    client.write(`GET /events HTTP/1.1\r\nhost: a\r\ncontent-length: ${length}\r\n\r\n`);
    return client;
  });
  await expect.poll(() => stalled.closed).toBe(true);
  expect(whole.closed).toBe(false);
});

it("lets a page of a listed origin read the 503 while it starts and while it drains", async () => {
  const origin = "https://shop.example";
  const cors = { origins: [origin], expose_headers: [], max_age: 0 };
  const server = new GatewayServer(engineDefaults.limits, console);
  server.pipeline = new Pipeline([unwrap(openCors({ config: { cors } }))]);
  const url = `${unwrap(await server.listen("127.0.0.1", 0)).origin}/graphql`;
  async function expectReadable(message: string) {
    const asked = await fetch(url, { method: "OPTIONS", headers: { origin, "access-control-request-method": "POST" } });
    const [listed, other] = await Promise.all([origin, "null"].map((origin) => fetch(url, { headers: { origin } })));
    const seen = [asked, listed, other].map(({ status, headers }) => [
      status,
      headers.get("access-control-allow-origin"),
    ]);
    expect(seen).toEqual([
      [204, origin],
      [503, origin],
      [503, null],
    ]);
    expect(await listed.text()).toContain(message);
  }
  await expectReadable("no supergraph yet");

  // An operation that never ends keeps the drain open.
  const running = new Promise((resolve) => {
    server.engine = { version: "1", execute: () => new Promise(() => resolve()) };
  });
  fetch(`${url}?query={a}`).catch(() => undefined);
  await running;
  const hurry = new AbortController();
  const drained = server.drain({ delayMs: 0, graceMs: 60_000 }, hurry.signal);
  onTestFinished(async () => {
    hurry.abort();
    await drained;
  });
  await expectReadable("shutting down");
});
