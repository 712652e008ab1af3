import { request } from "undici";
import { describe, expect, it } from "vitest";
import { engineNames } from "../../src/gateway/engine/engines.js";
import { graphweld } from "../support/cli.js";
import { ACCEPTS_DEFER, partsOf } from "../support/deferred.js";
import { scratchFolder } from "../support/folder.js";
import { startGateway } from "../support/gateway.js";
import { artifactOf, fed2 } from "../support/graph.js";
import { answering, startSubgraph } from "../support/subgraph.js";

const KEY = "key-of-subgraph-b";
const config = {
  reload: { health_check: "all" },
  subgraph_defaults: {
    mask_errors: true,
    headers: {
      request: [{ set: { "X-Tier": "gold" } }, { forward: ["X-*", "cookie"] }, { remove: "x-*-debug" }],
      response: [{ forward: "*" }, { remove: "x-internal" }],
    },
  },
  subgraphs: {
    a: { mask_errors: false, headers: { request: [{ forward: "*" }] } },
    b: {
      headers: {
        request: [{ rename: { from: "authorization", to: "x-user-token" } }, { set: { "x-key": `Key ${KEY}` } }],
        response: [{ rename: { from: "x-took", to: "x-b-took" } }],
      },
    },
  },
};

describe.each(engineNames)("on the %s engine", (engine) => {
  it("passes headers by rule in both directions, and masks errors", async () => {
    const [a, b] = await Promise.all(
      ["a", "b"].map((name) => startSubgraph(fed2(`type Query { ${name}: Int } type Mutation { ${name}: Int }`))),
    );
    const graph = (extra = "") => artifactOf({ a: a.sdl + extra, b: b.sdl }, (name) => ({ a, b })[name].url);
    const gateway = await startGateway({ engine, config, artifact: graph() });
    async function ask(query, headers = {}) {
      const options = { method: "POST", headers: { "content-type": "application/json", ...headers } };
      const response = await request(gateway.url, { ...options, body: JSON.stringify({ query }) });
      return { headers: response.headers, body: await response.body.json() };
    }

    const sent = { authorization: "Bearer t", cookie: "s=1", other: "1", "x-tier": "mine", "x-key": "mine" };
    const unsent = { "x-sql-debug": "1", te: "trailers", "proxy-authorization": "p", "accept-encoding": "zstd" };
    const { headers } = await ask("{ a b }", { ...sent, ...unsent, "x-request-id": "x".repeat(201) });
    const common = { cookie: "s=1", "x-tier": "gold", "x-request-id": headers["x-request-id"] };
    expect(a.received[0].headers).toMatchObject({ ...sent, ...common, "x-sql-debug": "1", host: new URL(a.url).host });
    expect(b.received[0].headers).toMatchObject({ ...common, "x-user-token": "Bearer t", "x-key": `Key ${KEY}` });
    const namesAt = ({ received }) => Object.keys(received[0].headers);
    expect(namesAt(a).filter((name) => /^(te|proxy-.*)$/.test(name))).toEqual([]);
    expect(a.received[0].headers["accept-encoding"]).not.toBe("zstd");
    expect(namesAt(b).filter((name) => /^(authorization|other|x-sql-debug)$/.test(name))).toEqual([]);

    const fromA = {
      ...{ "set-cookie": ["a=1; Expires=Wed, 21 Oct 2037 07:28:00 GMT", "s=a"], vary: "cookie", "x-took": "1" },
      ...{ "cache-control": "public, max-age=60", connection: "x-hop", "x-hop": "1", etag: '"1"', "x-name": "Zoë" },
      ...{ "access-control-allow-origin": "*", "x-request-id": "theirs", "x-internal": "1", "retry-after": "1" },
    };
    const fromB = {
      "set-cookie": "s=b",
      vary: "x-tier",
      "x-took": "2",
      "cache-control": "max-age=30",
      "retry-after": "2",
    };
    const answerA = (response) => response.writeHead(200, fromA).end(Buffer.from('{"data":{"a":1}}'));
    const answers = [answerA, answering(200, { data: { b: 2 } }, fromB)];
    for (const late of [0, 1]) {
      for (const [index, subgraph] of [a, b].entries()) {
        subgraph.respondWith((response) => setTimeout(answers[index], index === late ? 30 : 0, response));
      }
      const { headers, body } = await ask("{ a b }", { "x-request-id": "mine" });
      const { date, connection, "keep-alive": _alive, "content-length": _length, ...passed } = headers;
      expect(body).toEqual({ data: { a: 1, b: 2 } });
      expect(passed).toEqual({
        ...{ "content-type": "application/json; charset=utf-8", "x-supergraph-version": graph().version },
        ...{ "set-cookie": [...fromA["set-cookie"], "s=b"], vary: "cookie, x-tier", "cache-control": "max-age=30" },
        ...{ "x-request-id": "mine", "x-took": "1", "x-b-took": "2", "x-name": "Zoë", "retry-after": "2" },
      });
    }
    expect((await ask("mutation { b a }")).headers).toMatchObject({
      "cache-control": "no-store",
      "set-cookie": ["s=b", ...fromA["set-cookie"]],
    });
    const hangUp = (response) => response.destroy();
    for (const responder of [answering(200, { data: { b: 2 } }), answering(200, "<html>", fromB), hangUp]) {
      b.respondWith(responder);
      expect((await ask("{ a b }")).headers["cache-control"]).toBe("no-store");
    }

    const failing = (name, code) => {
      const errors = [{ message: `db.internal refused ${KEY}`, path: [name], extensions: { code, sql: "SELECT" } }];
      return answering(200, { data: { [name]: null }, errors });
    };
    a.respondWith(failing("a", "DOWN"));
    expect((await ask("{ a }")).body.errors[0]).toMatchObject({
      message: expect.stringContaining("db.internal"),
      extensions: { sql: "SELECT" },
    });
    for (const [code, shown] of [
      ["DOWN", "DOWN"],
      ["at db.internal", "DOWNSTREAM_SERVICE_ERROR"],
    ]) {
      b.respondWith(failing("b", code));
      const { body } = await ask("{ b }", { "x-request-id": "masked" });
      expect(body.errors).toMatchObject([
        { message: "A subgraph reported an error.", path: ["b"], extensions: { code: shown } },
      ]);
      expect(JSON.stringify(body)).not.toMatch(/internal|SELECT/);
    }
    expect(await gateway.waitForLog("SUBGRAPH_ERROR_MASKED")).toMatchObject({
      ...{ subgraph: "b", requestId: "masked" },
      errors: [{ message: "db.internal refused ***", path: ["b"], code: "DOWN" }],
    });

    a.respondWith();
    gateway.replaceArtifact(graph("extend type Query { more: Int }"));
    expect((await gateway.waitForLog("HEALTH_CHECK_FAILED")).msg).toContain("db.internal refused ***");
    expect(b.received.at(-1)).toMatchObject({
      query: expect.stringContaining("HealthCheck"),
      headers: { "x-key": `Key ${KEY}` },
    });
    expect(gateway.output.stdout).not.toContain(KEY);
  });
});

it("refuses a rule that names a reserved header, at its place and without a value", async () => {
  const yaml = `subgraph_defaults:
  headers:
    request:
      - forward: Connection
      - forward: [cookie, host]
      - set: { content-length: "${KEY}" }
      - { set: { a: "${KEY}" }, remove: b }
      - forward: x-.*
    response:
      - rename: { from: a, to: access-control-allow-origin }
`;
  const { status, stdout, stderr } = await graphweld(["serve"], { cwd: scratchFolder({ "gateway.yaml": yaml }) });
  const text = stdout + stderr;
  expect(status).toBe(2);
  expect(text.match(/(?<=gateway\.yaml:)\d+/g)).toEqual(["4", "5", "6", "7", "8", "10"]);
  for (const name of ["connection", "host", "content-length"]) expect(text).toContain(`names ${name}, which`);
  expect(text).not.toContain(KEY);
});

it("lets no cache keep a deferred response, whose later parts its headers cannot speak for", async () => {
  const user = 'type User @key(fields: "id") { id: ID!';
  const a = await startSubgraph(fed2(`type Query { me: User } ${user} }`));
  const b = await startSubgraph(fed2(`${user} salary: Int }`));
  const cachedAs = (policy) => ({ "cache-control": policy, "cdn-cache-control": policy });
  a.respondWith(answering(200, { data: { me: { __typename: "User", id: "1" } } }, cachedAs("public, max-age=60")));
  b.respondWith(answering(200, { data: { _entities: [{ salary: 1 }] } }, cachedAs("private, no-store")));
  const gateway = await startGateway({
    artifact: artifactOf({ a: a.sdl, b: b.sdl }, (name) => ({ a, b })[name].url),
    config: { subgraph_defaults: { headers: { response: [{ forward: "*cache-control" }] } } },
  });

  const query = "{ me { id ... @defer { salary } } }";
  const response = await gateway.post({ query }, { headers: { accept: ACCEPTS_DEFER } });
  expect(await partsOf(response)).toMatchObject([{ hasNext: true }, { incremental: [{ data: { salary: 1 } }] }]);
  expect(response.headers.get("cdn-cache-control")).toBe("no-store");
  expect(response.headers.get("cache-control")).toMatch(/^no-store(, no-store)?$/);
});
