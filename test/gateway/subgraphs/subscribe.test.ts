import { once } from "node:events";
import { connect, createServer } from "node:net";
import { pipeline } from "node:stream";
import { createServer as createTlsServer } from "node:tls";
import { describe, expect, it, onTestFinished } from "vitest";
import { Cancellation, createContext } from "../../../src/gateway/request-context.js";
import { subscribe } from "../../../src/gateway/subgraphs/subscriptions/subscribe.js";
import { makeCertificates } from "../../support/certificates.js";
import { openClient } from "../../support/subgraph-client.js";
import { startTicker, TICKS } from "../../support/subscription-subgraph.js";

function subscribeAt(client) {
  const body = JSON.stringify({ query: TICKS });
  return subscribe(client, { body, context: createContext(), cancellation: new Cancellation() });
}

const upgraded = "HTTP/1.1 101 Switching Protocols\r\nconnection: upgrade\r\nupgrade: websocket\r\n\r\n";

describe.each(["websocket", "sse"])("a subscription over %s fails alone when its subgraph", (protocol) => {
  it.each([
    ["is down", "http", undefined],
    ["resets the connection", "http", (socket) => socket.resetAndDestroy()],
    ["closes the connection", "http", (socket) => socket.end()],
    ["speaks no HTTP", "http", (socket) => socket.end("-ERR unknown command\r\n")],
    ["speaks no TLS", "https", (socket) => socket.end("HTTP/1.1 400 Bad Request\r\n\r\n")],
    ["cuts an error page short", "http", (socket) => socket.end("HTTP/1.1 502 No\r\ncontent-length: 9\r\n\r\n<")],
    ["gives a wrong handshake", "http", (socket) => socket.end(upgraded)],
    ["stays silent", "http", () => undefined],
  ])("%s", async (_fault, scheme, answer) => {
    const server = createServer((socket) => socket.on("error", () => undefined).once("data", () => answer(socket)));
    await once(server.listen(0, "127.0.0.1"), "listening");
    const url = `${scheme}://127.0.0.1:${server.address().port}/graphql`;
    if (answer) onTestFinished(() => void server.close());
    else server.close();

    const { client } = await openClient({ url, timeout: "500ms", subscriptions: { protocol } });
    const { result } = await subscribeAt(client);
    expect(result).toMatchObject({ ok: false, cause: expect.stringMatching(/\w/) });
  });
});

it.each(["websocket", "sse"])("subscribes over %s with the subgraph's TLS settings", async (protocol) => {
  const { read } = makeCertificates();
  const ticker = await startTicker();
  const ca = read("ca.pem");
  const proxy = createTlsServer(
    { ca, cert: read("server.pem"), key: read("server.key"), requestCert: true },
    (socket) => pipeline(socket, connect(new URL(ticker.url).port, "127.0.0.1"), socket, () => undefined),
  );
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void proxy.close());
  const subscribeWith = async (tls) => {
    const url = `https://127.0.0.1:${proxy.address().port}/graphql`;
    return subscribeAt((await openClient({ url, tls, subscriptions: { protocol } })).client);
  };

  const identity = { cert: read("client.pem"), key: read("client.key") };
  expect((await subscribeWith(identity)).result).toMatchObject({ cause: expect.stringContaining("certificate") });
  expect((await subscribeWith({ ca })).result.ok).toBe(false);
  expect(ticker.subscribed).toEqual([]);

  const { upstream } = await subscribeWith({ ca, ...identity });
  await ticker.waitForOpen(1);
  ticker.publish("tick", "one");
  expect(String(await upstream.next())).toBe('{"data":{"tick":"one"}}');
});

it("ends only the subscription whose WebSocket brings an event that nests too deep to write", async () => {
  const ticker = await startTicker();
  const { client } = await openClient({ url: ticker.url });
  const { upstream } = await subscribeAt(client);
  const deep = "[".repeat(100_000) + "]".repeat(100_000);
  for (const socket of ticker.sockets) socket.send(`{"id":"1","type":"next","payload":{"data":{"tick":${deep}}}}`);
  expect(await upstream.next()).toMatchObject({ kind: "lost", cause: expect.stringContaining("cannot be read") });
  await ticker.waitForOpen(0);
});
