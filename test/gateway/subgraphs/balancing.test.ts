import { once } from "node:events";
import { createServer } from "node:net";
import { expect, it, onTestFinished } from "vitest";
import { startUsers } from "../../support/blog.js";
import { startDnsServer } from "../../support/dns-server.js";
import { answering } from "../../support/subgraph.js";
import { openClient } from "../../support/subgraph-client.js";

const startReplicas = () => Promise.all(["A", "B", "C"].map(startUsers));
const portOf = ({ url }) => Number(new URL(url).port);
const sorted = async (answers) => (await answers).sort().join("");

it("takes turns, sets a failed URL aside, and still tries it when no other is left", async () => {
  const [a, b, c] = await startReplicas();
  const { client, ask, askInTurn, logged } = await openClient({ url: [a.url, b.url, c.url], set_aside_for: "1h" });
  expect(await sorted(askInTurn(6))).toBe("AABBCC");
  b.respondWith(answering(503, ""));
  b.received.length = 0;
  expect(new Set(await askInTurn(9))).toEqual(new Set("AC"));
  expect(b.received).toHaveLength(1);
  expect(logged).toMatchObject([{ code: "SUBGRAPH_TARGET_SET_ASIDE", url: new URL(b.url).origin }]);

  b.respondWith();
  await Promise.all([a.stop(), c.stop()]);
  expect(await ask()).toBe("B");
  expect(await client.target()).toEqual({ origin: new URL(b.url).origin, path: "/graphql" });
});

it("takes a URL back once it answers", async () => {
  const [a, b] = await startReplicas();
  await a.stop();
  const { ask, askInTurn } = await openClient({ url: [a.url, b.url], set_aside_for: "20ms" });
  expect(await sorted(askInTurn(4))).toBe("BBBB");
  await a.start();
  await expect.poll(ask).toBe("A");
});

it("moves a mutation on only while it is unsent, and a query that was delivered only once", async () => {
  const [a, b, c] = await startReplicas();
  const url = [a.url, b.url, c.url];
  const askAfresh = async (options) => (await openClient({ url })).ask(options);
  const delivered = () => [a, b, c].map(({ received }) => received.splice(0).length);
  for (const fault of [(response) => response.destroy(), answering(503, "")]) {
    for (const replica of [a, b, c]) replica.respondWith(fault);
    await askAfresh({ isMutation: true });
    expect(delivered()).toEqual([1, 0, 0]);
  }
  expect([await askAfresh(), delivered()]).toEqual([503, [1, 1, 0]]);

  c.respondWith();
  await Promise.all([a.stop(), b.stop()]);
  expect([await askAfresh({ isMutation: true }), delivered()]).toEqual(["C", [0, 0, 1]]);
});

it("moves on from a target that never completes the connection", async () => {
  const users = await startUsers();
  const mute = createServer((socket) => onTestFinished(() => void socket.destroy()));
  await once(mute.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void mute.close());
  const { ask } = await openClient({ url: [`https://127.0.0.1:${mute.address().port}/`, users.url], timeout: "2s" });
  expect(await ask({ isMutation: true })).toBe("Ada");
});

it("follows SRV records by priority and weight, and keeps them through an outage", async () => {
  const [a, b, c] = await startReplicas();
  const record = (replica, priority, weight) => ({ srv: "node.test", port: portOf(replica), priority, weight });
  const name = "_http._tcp.users.test";
  const dns = await startDnsServer({
    [name]: [record(a, 1, 30), record(b, 1, 10), record(c, 2, 0)],
    "node.test": [{ a: "127.0.0.1" }],
  });
  const discovery = { type: "srv", name, servers: [dns.address], refresh: "20ms" };
  const { ask, askInTurn, logged } = await openClient({ url: "http://users.test/graphql", discovery });
  expect(await sorted(askInTurn(8))).toBe("AAAAAABB");
  expect(a.received[0].headers.host).toBe("users.test");

  dns.mode = "failing";
  await expect.poll(() => logged[0]?.code).toBe("SUBGRAPH_DISCOVERY_FAILED");
  expect(await sorted(askInTurn(4))).toBe("AAAB");
  await b.stop();
  dns.zone[name] = [];
  dns.mode = "up";
  dns.asked.length = 0;
  await expect.poll(() => dns.asked.length).toBeGreaterThan(2);
  expect(await sorted(askInTurn(4))).toBe("AAAA");

  // A target that leaves DNS finishes what it has begun.
  a.received.length = 0;
  const resume = a.hold();
  const begun = ask();
  await expect.poll(() => a.received.length).toBe(1);
  dns.zone[name] = [record(b, 1, 10), record(c, 2, 0)];
  dns.asked.length = 0;
  await expect.poll(() => dns.asked.filter((asked) => asked === name).length).toBeGreaterThan(1);
  resume();
  expect([await begun, await ask()]).toEqual(["A", "C"]);
});

it("answers in time while DNS is silent from the start, then uses A and AAAA records", async () => {
  const users = await startUsers();
  const dns = await startDnsServer({ "users.test": [{ a: "127.0.0.1" }, { aaaa: "0:0:0:0:0:0:0:1" }] });
  dns.mode = "silent";
  const host = `users.test:${portOf(users)}`;
  const discovery = { servers: [dns.address], refresh: "1h" };
  const { client, send, ask } = await openClient({ url: `http://${host}/graphql?a=1`, discovery, timeout: "300ms" });
  expect(await send()).toMatchObject({ kind: "unreachable", cause: "DNS has given no address for it" });

  dns.mode = "up";
  await expect.poll(client.target.bind(client)).toBeDefined();
  const targets = [await client.target(), await client.target()];
  for (const address of ["127.0.0.1", "[::1]"]) {
    expect(targets).toContainEqual({ origin: `http://${address}:${portOf(users)}`, path: "/graphql?a=1", host });
  }
  await expect.poll(ask).toBe("Ada");
});

it("asks the system for addresses when no server is given", async () => {
  const users = await startUsers();
  const { ask } = await openClient({ url: `http://localhost:${portOf(users)}/graphql`, discovery: true });
  expect(await ask()).toBe("Ada");
});

it("lets an intercept's Host header replace the URL's", async () => {
  const users = await startUsers();
  const setHost = (_endpoint, request, send) => send({ ...request, headers: request.headers.set("host", "own.test") });
  const { ask } = await openClient({ url: users.url, discovery: true }, setHost);
  expect([await ask(), users.received[0]?.headers.host]).toEqual(["Ada", "own.test"]);
});
