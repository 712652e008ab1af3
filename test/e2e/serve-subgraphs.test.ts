import { once } from "node:events";
import { describe, expect, it } from "vitest";
import { engineNames } from "../../src/gateway/engine/engines.js";
import { BLOG_ANSWER, BLOG_QUERY, RENAME, startBlog } from "../support/blog.js";
import { startGateway } from "../support/gateway.js";
import { answering } from "../support/subgraph.js";

const SECRET = "connect ECONNREFUSED db.internal:5432";
const PARTIAL_DATA = { me: { name: "Ada", posts: null } };
const NO_RESPONSE = "Subgraph posts did not give a GraphQL response.";

const garbage = {
  "an HTML page": answering(502, `<h1>${SECRET}</h1>`, { "content-type": "text/html" }),
  "text under 200": answering(200, SECRET),
  "no body": answering(204, ""),
  "other JSON": answering(200, { message: SECRET }),
  "a JSON list": answering(200, [SECRET]),
  "data that is text": answering(200, { data: SECRET }),
  "a proxy's error in GraphQL's shape": answering(503, { errors: [{ message: SECRET }] }),
  "a framework's 404 in GraphQL's shape": answering(404, { errors: [{ message: `No route for ${SECRET}` }] }),
  "a redirect": answering(307, "", { location: "/elsewhere" }),
  "half an answer": (response) => response.writeHead(200).write(`{"data":"${SECRET}`, () => response.destroy()),
  "bytes that are not HTTP": (response) => response.socket.end(SECRET),
};

describe.each(engineNames)("subgraph faults on the %s engine", (engine) => {
  it("gives partial data, and keeps addresses and bodies for the log", async () => {
    const { posts, release } = await startBlog();
    const gateway = await startGateway({ engine, artifact: release(1) });
    async function expectFailure(fault, message) {
      const response = await gateway.post({ query: BLOG_QUERY }, { headers: { "x-request-id": fault } });
      const { data, errors, ...rest } = await response.json();
      const extensions = { code: "SUBREQUEST_HTTP_ERROR", serviceName: "posts" };
      expect.soft([response.status, data, rest], fault).toEqual([200, PARTIAL_DATA, {}]);
      expect
        .soft(
          errors.map(({ path: _path, locations: _locations, ...error }) => error),
          fault,
        )
        .toEqual([{ message, extensions }]);
    }

    await posts.stop();
    await expectFailure("refused", "Subgraph posts could not be reached.");
    expect(await gateway.waitForLog("SUBREQUEST_HTTP_ERROR")).toMatchObject({
      level: "warn",
      url: posts.url,
      requestId: "refused",
      cause: expect.stringContaining("ECONNREFUSED"),
    });
    expect((await gateway.get("/health/ready")).status).toBe(200);

    await posts.start();
    for (const [fault, responder] of Object.entries(garbage)) {
      posts.respondWith(responder);
      await expectFailure(fault, NO_RESPONSE);
    }
    posts.respondWith();
    expect(await gateway.query(BLOG_QUERY)).toEqual(BLOG_ANSWER);
  });

  it("passes on a subgraph's own errors, without stack traces, its status or misshapen data", async () => {
    const { posts, release } = await startBlog();
    const gateway = await startGateway({ engine, artifact: release(1) });
    const extensions = { code: "DENIED", stacktrace: [SECRET], exception: { stack: SECRET }, http: { status: 401 } };
    const errors = [{ message: "Sign in first.", extensions }];
    const responders = [
      answering(200, { data: { _entities: [null] }, errors }),
      answering(400, { errors }),
      answering(401, { errors }),
      answering(500, { errors }, { "content-type": "application/graphql-response+json; charset=utf-8" }),
    ];
    for (const responder of responders) {
      posts.respondWith(responder);
      const response = await gateway.post({ query: BLOG_QUERY });
      const text = await response.text();
      expect(response.status).toBe(200);
      expect(text).not.toMatch(/db\.internal|stack|401/);
      expect(JSON.parse(text)).toMatchObject({
        data: PARTIAL_DATA,
        errors: [{ message: "Sign in first.", extensions: { code: "DENIED", serviceName: "posts" } }],
      });
    }

    const badPosts = [SECRET, [SECRET], [{ title: null }], [{ title: [SECRET] }], [{ __typename: [SECRET] }]];
    for (const _entities of [SECRET, [], ...badPosts.map((value) => [{ posts: value }])]) {
      posts.respondWith(answering(200, { data: { _entities } }));
      const response = await gateway.post({ query: BLOG_QUERY });
      const text = await response.text();
      expect.soft(response.status).toBe(200);
      expect.soft(text).not.toMatch(/db\.internal|\.js/);
      expect.soft(JSON.parse(text).errors, text).not.toHaveLength(0);
    }
    if (engine === "apollo") expect((await gateway.waitForLog("DOWNSTREAM_SERVICE_ERROR")).cause).toContain(SECRET);
  });

  it("gives up on a subgraph after its own timeout, whether it is silent or drips", async () => {
    const { posts, release } = await startBlog();
    const config = { subgraph_defaults: { timeout: "10m" }, subgraphs: { posts: { timeout: "150ms" } } };
    const gateway = await startGateway({ engine, artifact: release(1), config });
    const drip = (response) => {
      const timer = setInterval(() => response.write(" "), 20);
      response.on("close", () => clearInterval(timer));
    };
    for (const responder of [() => undefined, drip]) {
      posts.respondWith(responder);
      expect(await gateway.query(BLOG_QUERY)).toMatchObject({
        data: PARTIAL_DATA,
        errors: [{ message: "Subgraph posts did not answer in time.", extensions: { code: "SUBREQUEST_TIMEOUT" } }],
      });
    }
  });

  it("reuses connections, repeats a query once on a dropped one, and never repeats a mutation", async () => {
    const { users, posts, release } = await startBlog();
    const gateway = await startGateway({
      engine,
      artifact: release(1),
      config: { subgraph_defaults: { timeout: "10m" } },
    });
    const sockets = new Set();
    users.respondWith((response, request) => {
      sockets.add(response.socket);
      answering(200, { data: { release1: 1 } })(response, request);
    });
    for (let count = 0; count < 10; count += 1) await gateway.query("{ release1 }");
    expect(sockets.size).toBeLessThanOrEqual(2);

    users.respondWith((response) => response.destroy());
    users.received.length = 0;
    expect((await gateway.query(BLOG_QUERY)).data).toEqual({ me: null });
    expect((await gateway.query(RENAME, { name: "Grace" })).data).toEqual({ rename: null });
    expect(users.received.map(({ query }) => query.includes("rename"))).toEqual([false, false, true]);

    // A client that leaves ends its query's fetch. Its mutation runs to the end.
    const leave = async (body) => {
      const count = users.received.length;
      const client = new AbortController();
      const sent = gateway.post(body, { signal: client.signal }).catch(() => undefined);
      await expect.poll(() => users.received.length).toBe(count + 1);
      client.abort();
      await sent;
    };
    let closed: Promise<unknown>;
    users.respondWith((response) => {
      closed = once(response, "close");
    });
    await leave({ query: BLOG_QUERY });
    await closed;
    const resume = users.hold();
    await leave({ query: RENAME, variables: { name: "Grace" } });
    await gateway.readiness();
    resume();
    await expect.poll(() => posts.received.length).toBe(1);
  });
});
