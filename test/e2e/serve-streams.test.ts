import { once } from "node:events";
import { request } from "node:http";
import { expect, it } from "vitest";
import { startGateway } from "../support/gateway.js";
import { bearer, SECRET, sign } from "../support/identity.js";
import { scrape } from "../support/metrics.js";
import { clients, openSocket } from "../support/subscriber.js";
import { startTicker, TICKS } from "../support/subscription-subgraph.js";

async function serveTicker(config: object, args: string[] = []) {
  const ticker = await startTicker();
  const gateway = await startGateway({ artifact: ticker.artifact, config, args: ["--admin-port", "0", ...args] });
  const waitForOpen = (count: number) =>
    expect.poll(async () => (await scrape(gateway)).sum("subscriptions_open")).toBe(count);

  /** Subscribes by each transport, and resolves once events would reach them. */
  async function subscribeAll(headers = {}) {
    const all = Object.values(clients).map((client) => client(gateway.url, TICKS, headers));
    await waitForOpen(3);
    await ticker.waitForOpen(3);
    return all;
  }
  return { ticker, gateway, waitForOpen, subscribeAll };
}

/** An error ends a WebSocket's operation by itself. Over HTTP it is the last result. */
const endedBy = (code: unknown) => [[code], [code, "complete"], [code, "complete"]];
const seenBy = (all) => all.map(({ seen }) => seen);

it("carries events by each transport, until the client, the subgraph or the token ends them", async () => {
  const { ticker, gateway, waitForOpen, subscribeAll } = await serveTicker({
    auth: { jwt: { secret: SECRET } },
    load_shedding: { max_in_flight: 3 },
  });
  // Further off than a timer can count.
  const first = await subscribeAll(bearer(await sign({ exp: Date.now() / 1000 + 1e8 })));
  const ticks = ["one", "two\r\n--graphql--\n\n é"];
  for (const tick of ticks) ticker.publish("tick", tick);
  await expect.poll(() => seenBy(first)).toEqual(Array(3).fill(ticks.map((tick) => ({ tick }))));
  expect(await gateway.query("mutation { touch }")).toEqual({ data: { touch: true } });
  const metrics = await scrape(gateway);
  expect(metrics.sum("requests_in_flight")).toBe(0);
  expect(metrics.sum("request_duration_seconds_count", { kind: "subscription" })).toBe(3);
  for (const { stop } of first) stop();
  await Promise.all([ticker.waitForOpen(0), waitForOpen(0)]);

  const second = await subscribeAll();
  ticker.disconnect();
  await expect.poll(() => seenBy(second)).toEqual(endedBy(expect.stringMatching(/^SUB/)));
  await ticker.waitForOpen(0);

  const exp = Date.now() / 1000 + 2;
  const token = await sign({ exp });
  const third = Object.values(clients).map((client) => client(gateway.url, TICKS, bearer(token)));
  await expect.poll(() => seenBy(third)).toEqual(endedBy("UNAUTHENTICATED"));
  expect(Date.now() / 1000).toBeGreaterThanOrEqual(exp);
  await Promise.all([ticker.waitForOpen(0), waitForOpen(0)]);
});

it("lets in an EventSource, bounds subscriptions, and cuts off only the clients that do not read", async () => {
  const { ticker, gateway, waitForOpen } = await serveTicker({
    cors: { origins: ["https://app.example"] },
    limits: {
      max_buffered_bytes: 100_000,
      max_subscriptions: 3,
      max_websockets: 2,
      max_operations_per_websocket: 1,
    },
  });
  async function eventSource(query: string, headers = {}) {
    const url = `${gateway.url}?${new URLSearchParams({ query })}`;
    const sent = request(url, { headers: { accept: "text/event-stream", ...headers } }).end();
    const [response] = await once(sent, "response");
    return response.on("error", () => undefined);
  }
  const statusOf = async (query: string, headers = {}) => (await eventSource(query, headers)).resume().statusCode;
  expect(await statusOf("{ viewer }", { origin: new URL(gateway.url).origin })).toBe(200);
  expect(await statusOf("{ viewer }", { origin: "https://other.example" })).toBe(400);
  expect(await statusOf("{ viewer }", { "sec-fetch-site": "cross-site" })).toBe(400);
  expect(await statusOf("mutation { touch }")).toBe(405);
  const singles = ["mutation { touch }", "{ nope }"].map((query) => clients.sse(gateway.url, query));
  await expect
    .poll(() => seenBy(singles))
    .toEqual([
      [{ touch: true }, "complete"],
      ["GRAPHQL_VALIDATION_FAILED", "complete"],
    ]);

  const stalled = await eventSource(TICKS, { origin: "https://app.example" });
  expect(stalled.headers["access-control-allow-origin"]).toBe("https://app.example");
  const paused = await openSocket(gateway.url);
  paused.init();
  paused.subscribe("1", TICKS);
  paused.subscribe("2", TICKS);
  await paused.waitFor("limits.max_operations_per_websocket");
  paused.socket.pause();
  const reader = clients.ws(gateway.url, TICKS);
  await Promise.all([waitForOpen(3), ticker.waitForOpen(3)]);
  expect(await statusOf(TICKS)).toBe(503);
  await expect(openSocket(gateway.url)).rejects.toThrow("503");

  // Enough to fill the kernel's buffers too.
  const tick = "x".repeat(500_000);
  for (let count = 1; count <= 14; count++) {
    ticker.publish("tick", tick);
    await expect.poll(() => reader.seen.length, { interval: 5 }).toBe(count);
  }
  await gateway.waitForLog("STREAM_CLIENT_TOO_SLOW", 2);
  await Promise.all([waitForOpen(1), ticker.waitForOpen(1)]);
  ticker.publish("tick", "last");
  await expect.poll(() => reader.seen.slice(14)).toEqual([{ tick: "last" }]);
});

it("sends heartbeats, and on a drain tells every worker's subscribers to reconnect", async () => {
  const config = { shutdown: { grace: "1h" }, limits: { heartbeat_interval: "400ms" } };
  const { gateway, subscribeAll } = await serveTicker(config, ["--workers", "2"]);
  const all = await subscribeAll();
  const idle = await openSocket(gateway.url);
  idle.init();
  const quiet = await gateway.post({ query: TICKS }, { headers: { accept: "multipart/mixed;subscriptionSpec=1.0" } });
  let text = "";
  for await (const chunk of quiet.body.pipeThrough(new TextDecoderStream())) {
    text += chunk;
    if (text.match(/\r\n\{\}\r\n/g)?.length > 1) break;
  }
  expect(text).toMatch(/^\r\n--graphql(\r\ncontent-type: application\/json\r\n\r\n\{\}\r\n--graphql){2,}$/);

  gateway.child.kill("SIGTERM");
  await expect.poll(() => seenBy(all)).toEqual(endedBy("SUBSCRIPTION_GATEWAY_DRAINING"));
  expect(await idle.closed).toBe(1001);
  await gateway.exited;
  expect(gateway.child.exitCode).toBe(0);
});
