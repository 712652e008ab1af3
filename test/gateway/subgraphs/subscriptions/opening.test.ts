import { expect, it } from "vitest";
import { Cancellation, createContext } from "../../../../src/gateway/request-context.js";
import { subscribe } from "../../../../src/gateway/subgraphs/subscriptions/subscribe.js";
import { startDnsServer } from "../../../support/dns-server.js";
import { openClient } from "../../../support/subgraph-client.js";
import { startTicker, TICKS } from "../../../support/subscription-subgraph.js";

const body = JSON.stringify({ query: TICKS });
const subscribeAt = (client, { context = createContext(), cancellation = new Cancellation() } = {}) =>
  subscribe(client, { body, context, cancellation });

it.each(["websocket", "sse"])("passes a header's bytes on unchanged over %s", async (protocol) => {
  const ticker = await startTicker();
  const { client } = await openClient({ url: ticker.url, subscriptions: { protocol } });
  const authorization = Buffer.from("User Zoë").toString("latin1");
  const { upstream } = await subscribeAt(client, { context: createContext({ headers: { authorization } }) });
  await ticker.waitForOpen(1);
  upstream.abandon();
  expect(ticker.subscribed[0].headers.authorization).toBe(authorization);
});

it.each([
  ["its timeout passes", "50ms", "unreachable"],
  ["its client leaves", "1h", "cancelled"],
])("stops waiting for a silent DNS server when %s", async (_when, timeout, kind) => {
  const dns = await startDnsServer({});
  dns.mode = "silent";
  const { client, logged } = await openClient({
    url: "http://users.test/graphql",
    discovery: { servers: [dns.address] },
    timeout,
  });
  const cancellation = new Cancellation();
  const opening = subscribeAt(client, { cancellation });
  await expect.poll(() => dns.asked).toContain("users.test");
  if (kind === "cancelled") cancellation.cancel();

  expect((await opening).result).toMatchObject({ ok: false, kind });
  expect(logged.map(({ code }) => code)).not.toContain("SUBGRAPH_DISCOVERY_FAILED");
});
