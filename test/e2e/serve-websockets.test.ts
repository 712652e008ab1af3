import { expect, it } from "vitest";
import { send } from "../support/admin.js";
import { startDev } from "../support/dev.js";
import { scratchFolder } from "../support/folder.js";
import { startGateway } from "../support/gateway.js";
import { projectFiles } from "../support/graph.js";
import { bearer, SECRET, sign } from "../support/identity.js";
import { clients, openSocket } from "../support/subscriber.js";
import { startTicker } from "../support/subscription-subgraph.js";

it("takes WebSocket operations through the guards, and closes on what the protocol forbids", async () => {
  const ticker = await startTicker();
  const { url } = await startGateway({
    artifact: ticker.artifact,
    config: {
      auth: { jwt: { secret: SECRET, cookie: "session" } },
      cors: { origins: ["https://app.example"] },
      limits: { max_body_bytes: 2000, max_nesting: 5, header_timeout: "1s", heartbeat_interval: "300ms" },
    },
  });
  const [mute, dead] = await Promise.all([openSocket(url), openSocket(url, { autoPong: false })]);
  dead.init();

  const token = await sign({ sub: "ada" });
  const viewer = [{ viewer: `Bearer ${token}` }, "complete"];
  const cases = [
    ["{ viewer }", bearer(token), viewer],
    ["{ viewer }", { headers: { Authorization: `Bearer ${token}` } }, viewer],
    ["{ viewer }", { token }, viewer],
    ["{ viewer }", { cookie: "session=forged" }, [{ viewer: null }, "complete"]],
    ["{ viewer }", { token: "forged" }, [4403]],
    ["{ viewer }", { token: "a\r\nb: c" }, [4403]],
    ["mutation { touch }", {}, [{ touch: true }, "complete"]],
    ["{ nope }", {}, ["GRAPHQL_VALIDATION_FAILED"]],
  ];
  const runs = cases.map(([query, params]) => clients.ws(url, query, params).seen);
  await expect.poll(() => runs).toEqual(cases.map(([, , expected]) => expected));

  const raw = await openSocket(url, { origin: new URL(url).origin });
  raw.init();
  raw.subscribe("deep", "{ viewer }", { a: [[[[[[[1]]]]]]] });
  await raw.waitFor("MAX_RECURSION_LIMIT");
  raw.send({ type: "ping" });
  await raw.waitFor('{"type":"pong"}');

  const init = { type: "connection_init" };
  const subscribe = { type: "subscribe", id: "1", payload: { query: "{ viewer }" } };
  const faults = [
    [["{"], 4400],
    [[init, { ...subscribe, id: 1 }], 4400],
    [[subscribe], 4401],
    [[init, init], 4429],
    [[init, "x".repeat(2001)], 1009],
  ];
  for (const [messages, code] of faults) {
    const socket = await openSocket(url);
    for (const message of messages) socket.send(message);
    expect(await socket.closed).toBe(code);
  }

  // A listed origin may connect, but without cors.credentials its user's cookie counts for nothing.
  await expect(openSocket(url, { origin: "https://other.example" })).rejects.toThrow("403");
  const headers = { cookie: "session=forged" };
  const [own, listed] = await Promise.all(
    [{ headers }, { headers, origin: "https://app.example" }].map((options) => openSocket(url, options)),
  );
  own.init();
  listed.init();
  expect(await own.closed).toBe(4403);
  await listed.waitFor("connection_ack");

  const offersHttp2 = { connection: "upgrade", upgrade: "h2c", "content-type": "application/json" };
  const answer = await send(url, { method: "POST", headers: offersHttp2, body: '{"query":"mutation { touch }"}' });
  expect(answer.body).toEqual({ data: { touch: true } });

  expect(await Promise.all([mute.closed, dead.closed])).toEqual([4408, 1006]);
  expect(raw.socket.readyState).toBe(raw.socket.OPEN);
});

it("keeps the digits of a big integer, and dev's guard, on a WebSocket", async () => {
  const ticker = await startTicker();
  const dev = await startDev(scratchFolder(projectFiles({ ticker: ticker.sdl }, () => ticker.url)));
  await expect.poll(async () => (await dev.query("mutation { touch }")).data).toEqual({ touch: true });
  const rebound = { origin: "http://rebound.example", headers: { host: "rebound.example" } };
  await expect(openSocket(dev.url, rebound)).rejects.toThrow("403");

  const socket = await openSocket(dev.url);
  socket.init();
  const query = "query($value: Big) { echo(value: $value) }";
  socket.send(`{"type":"subscribe","id":"1","payload":{"query":"${query}","variables":{"value":9007199254740993}}}`);
  await socket.waitFor('"type":"complete"');
  expect(ticker.bodies.join()).toContain(":9007199254740993}");
});
