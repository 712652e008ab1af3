import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { startDnsServer } from "../support/dns-server.js";
import { scratchFolder } from "../support/folder.js";
import { startGateway } from "../support/gateway.js";
import { artifactOf, fed2 } from "../support/graph.js";
import { bearer, SECRET, sign } from "../support/identity.js";
import { answering, startSubgraph } from "../support/subgraph.js";
import { openSocket, subscribeTo } from "../support/subscriber.js";
import { startSubscriptionSubgraph, startTicker, TICKS } from "../support/subscription-subgraph.js";

const postsSdl = (edit = (sdl: string) => sdl) =>
  fed2(
    edit(`scalar Big
    type Query { ping: Int }
    type Subscription { posted(topic: Big): Post, big: Big, secret: Int @authenticated }
    type Post { id: ID!, title: String, author: User }
    type User @key(fields: "id") { id: ID! }`),
  );
const usersSdl = fed2('type User @key(fields: "id") { id: ID!, name: String }');
const POSTED = "subscription { posted { id author { name } } }";
const post = (id: number) => ({ id, title: `Title ${id}`, author: { id } });
const posted = (id: number) => ({ data: { posted: { id: `${id}`, author: { name: `User ${id}` } } } });
const range = (count: number) => [...Array(count).keys()];

async function serve(config = {}, { cwd = scratchFolder(), ...options } = {}) {
  const posts = await startSubscriptionSubgraph(postsSdl(), {}, options);
  const users = await startSubgraph(usersSdl, { User: { name: ({ id }) => `User ${id}` } });
  const version = (edit?) =>
    artifactOf({ posts: postsSdl(edit), users: usersSdl }, (name) => ({ posts, users })[name].url);
  const auth = { jwt: { secret: SECRET }, claim_headers: { "x-user-id": "sub" } };
  const gateway = await startGateway({ artifact: version(), config: { auth, ...config }, cwd });
  async function reload(edit) {
    const next = version(edit);
    gateway.replaceArtifact(next);
    await gateway.waitForVersion(next);
  }
  const subscribe = (query = POSTED, headers = {}) => subscribeTo(gateway.url, query, headers);
  return { posts, users, gateway, reload, subscribe };
}

describe.each(["websocket", "sse"])("a subscription to a subgraph over %s", (protocol) => {
  const subscriptions = protocol === "sse" ? { protocol, path: "/stream?a=1" } : undefined;

  it("completes events in order, carries each client's identity, and ends as its upstream does", async () => {
    const { posts, users, gateway, subscribe } = await serve({
      subgraph_defaults: { subscriptions },
      subgraphs: { posts: { max_response_bytes: 50_000, persisted_queries: true } },
    });
    const ada = subscribe(POSTED, bearer(await sign({ sub: "ada" })));
    await posts.waitForOpen(1);
    const stranger = subscribe();
    await posts.waitForOpen(2);
    expect(posts.subscribed.map(({ headers }) => headers["x-user-id"])).toEqual(["ada", undefined]);
    expect(posts.subscribed[0]).toMatchObject(
      subscriptions
        ? { protocol, path: "/stream?a=1" }
        : { protocol, path: "/graphql", params: { "x-user-id": "ada" } },
    );
    stranger.stop();
    await posts.waitForOpen(1);

    for (const id of range(20)) posts.publish("posted", post(id));
    expect(await ada.take(20)).toEqual(range(20).map(posted));
    users.respondWith(answering(500, "down"));
    posts.publish("posted", post(20));
    expect(await ada.take(1)).toMatchObject([
      { data: { posted: { author: { name: null } } }, errors: [{ extensions: { code: "SUBREQUEST_HTTP_ERROR" } }] },
    ]);
    users.respondWith();
    posts.publish("posted", post(21));
    posts.complete();
    expect(await ada.take(1)).toEqual([posted(21)]);
    expect(await ada.ended).toBe("complete");

    // The burst is many times the queue's size.
    const reader = subscribe("subscription { posted { id title } }");
    await posts.waitForOpen(1);
    for (const id of range(200)) posts.publish("posted", { id, title: "é".repeat(1000) });
    expect((await reader.take(200)).map(({ data }) => Number(data.posted.id))).toEqual(range(200));
    posts.publish("posted", { id: 1, title: "x".repeat(50_000) });
    expect(await reader.ended).toMatchObject([{ extensions: { code: "SUBSCRIPTION_EVENT_TOO_LARGE" } }]);
    await posts.waitForOpen(0);

    const cut = subscribe();
    await posts.waitForOpen(1);
    posts.publish("posted", post(1));
    await cut.take(1);
    posts.disconnect();
    expect(await cut.ended).toEqual([
      {
        message: "The connection to subgraph posts was lost. Reconnect and subscribe again.",
        extensions: { code: "SUBSCRIPTION_INTERRUPTED" },
      },
    ]);

    const before = posts.subscribed.length;
    expect(await subscribe("subscription { secret }").take(1)).toMatchObject([{ errors: [{ path: ["secret"] }] }]);
    expect((await gateway.query(POSTED)).errors[0].extensions.code).toBe("OPERATION_NOT_SUPPORTED");
    expect(posts.subscribed).toHaveLength(before);
  });
});

it("keeps its upstream through reloads, replaces one that changed, and ends what a version refuses", async () => {
  const { posts, subscribe, reload } = await serve();
  const steady = subscribe();
  const titles = subscribe("subscription { posted { id title } }");
  const idle = subscribe("subscription { big }");
  await posts.waitForOpen(3);

  let published = 0;
  const timer = setInterval(() => posts.publish("posted", post(published++)), 10);
  await reload((sdl) => sdl.replace("ping", "pong")).finally(() => clearInterval(timer));
  expect(await steady.take(published)).toEqual(range(published).map(posted));
  await titles.take(published);
  expect(posts.subscribed).toHaveLength(3);

  await reload((sdl) => sdl.replace("title: String", "title: String @authenticated").replace("big: Big,", ""));
  expect(await idle.ended).toMatchObject([
    { message: expect.stringContaining('"big"'), extensions: { code: "SUBSCRIPTION_NO_LONGER_VALID" } },
  ]);
  await expect.poll(() => [posts.subscribed.length, posts.openCount()]).toEqual([4, 2]);
  posts.publish("posted", post(1));
  expect(await steady.take(1)).toEqual([posted(1)]);
  expect(await titles.take(1)).toMatchObject([
    { data: { posted: { id: "1", title: null } }, errors: [{ path: ["posted", "title"] }] },
  ]);

  await reload((sdl) => sdl.replace("Big): Post", "Big): Post @authenticated"));
  expect(await steady.ended).toMatchObject([{ extensions: { code: "SUBSCRIPTION_NO_LONGER_ALLOWED" } }]);
  await posts.waitForOpen(0);
});

it("shows each event to plugins and masking, and copes with a subgraph that refuses, hangs or falls silent", async () => {
  const cwd = scratchFolder();
  const hook = 'onSubgraphResponse(_context, response) { response.body = response.body.replace("Title", "Redacted"); }';
  writeFileSync(join(cwd, "redact.mjs"), `export default () => ({ ${hook} });`);
  const verdicts = { hang: new Promise(() => undefined), refuse: false };
  const onConnect = ({ connectionParams }) => verdicts[connectionParams["x-verdict"]];
  const headers = { request: [{ forward: "x-verdict" }] };
  const { posts, gateway, subscribe } = await serve(
    {
      plugins: [{ module: "./redact.mjs" }],
      subgraph_defaults: { mask_errors: true, headers, timeout: "2s", subscriptions: { keep_alive: "500ms" } },
    },
    { cwd, onConnect },
  );
  const sendRaw = (text: string) => [...posts.sockets].at(-1).send(text);

  const leaving = subscribe(POSTED, { "x-verdict": "hang" });
  await expect.poll(() => posts.sockets.size).toBe(1);
  leaving.stop();
  await expect.poll(() => posts.sockets.size).toBe(0);
  expect(gateway.logs("SUBREQUEST_TIMEOUT")).toEqual([]);
  const waiting = subscribe(POSTED, { "x-verdict": "hang" });
  const refused = subscribe(POSTED, { "x-verdict": "refuse" });
  expect(await refused.take(1)).toMatchObject([{ errors: [{ extensions: { code: "FORBIDDEN" } }] }]);

  const titles = subscribe("subscription { posted { title } }");
  await posts.waitForOpen(1);
  posts.publish("posted", post(1));
  expect(await titles.take(1)).toEqual([{ data: { posted: { title: "Redacted 1" } } }]);
  sendRaw('{"id":"1","type":"error","payload":[{"message":"db.internal is down","extensions":{"code":"DOWN"}}]}');
  expect(await titles.ended).toMatchObject([
    { message: "A subgraph reported an error.", extensions: { code: "DOWN" } },
  ]);
  await gateway.waitForLog("SUBGRAPH_ERROR_MASKED", 2);
  await posts.waitForOpen(0);

  const big = subscribe("subscription { big }");
  await posts.waitForOpen(1);
  sendRaw('{"id":"1","type":"next","payload":{"data":{"big":9007199254740993}}}');
  await big.take(1);
  expect(big.texts.at(-1)).toContain('"big":9007199254740993');
  [...posts.sockets].at(-1).pause();
  expect(await big.ended).toMatchObject([{ extensions: { code: "SUBSCRIPTION_INTERRUPTED" } }]);
  expect(await waiting.take(1)).toMatchObject([{ errors: [{ extensions: { code: "SUBREQUEST_TIMEOUT" } }] }]);
});

describe.each(["websocket", "sse"])("the opening of a subscription over %s", (protocol) => {
  async function expectFailover(settingsFor) {
    const [down, up] = [await startTicker(), await startTicker()];
    down.stop();
    const ticker = { ...(await settingsFor([down.url, up.url])), subscriptions: { protocol } };
    const gateway = await startGateway({ artifact: up.artifact, config: { subgraphs: { ticker } } });
    // Openings at the same time take turns with each other, and each must still reach the server that is up.
    const socket = await openSocket(gateway.url);
    socket.init();
    await socket.waitFor("connection_ack");
    for (const id of range(8)) socket.subscribe(`${id}`, TICKS);
    await up.waitForOpen(8);
    up.publish("tick", "one");
    await expect.poll(() => socket.received.filter((text) => text.includes('{"tick":"one"}')).length).toBe(8);

    up.stop();
    const [answer] = await subscribeTo(gateway.url, TICKS).take(1);
    expect(answer.errors).toMatchObject([{ message: "Subgraph ticker could not be reached." }]);
  }

  it("moves on from a URL that is down", () => expectFailover((url) => ({ url })));

  it("moves on from an address in DNS that is down", () =>
    expectFailover(async (urls) => {
      const records = urls.map((url) => ({
        srv: "node.test",
        port: Number(new URL(url).port),
        priority: 1,
        weight: 1,
      }));
      const dns = await startDnsServer({ "ticker.test": records, "node.test": [{ a: "127.0.0.1" }] });
      return { url: "http://ticker.test/graphql", discovery: { type: "srv", servers: [dns.address] } };
    }));
});
