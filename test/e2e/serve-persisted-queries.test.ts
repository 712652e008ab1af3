import { createHash } from "node:crypto";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { ApolloServer } from "@apollo/server";
import { startStandaloneServer } from "@apollo/server/standalone";
import { buildSubgraphSchema } from "@apollo/subgraph";
import { parse } from "graphql";
import { expect, it, onTestFinished } from "vitest";
import { graphweldJson } from "../support/cli.js";
import { echoResolvers, echoSdl, serveEcho } from "../support/echo-graph.js";
import { scratchFolder } from "../support/folder.js";
import { replaceFile, startGateway } from "../support/gateway.js";
import { artifactOf, fed2 } from "../support/graph.js";
import { answering, startSubgraph } from "../support/subgraph.js";

const sha256 = (query: string) => createHash("sha256").update(query).digest("hex");
const named = (sha256Hash: unknown, version = 1) => ({ extensions: { persistedQuery: { version, sha256Hash } } });
const hashed = (query: string) => named(sha256(query));
const registering = (query: string) => ({ query, ...hashed(query) });
const [HELLO, SECRET, ADD] = ["{ hello }", "{ secret }", "mutation { add }"];
const world = { hello: "world" };

/** The data, or else the status and the code. */
async function outcomeOf(sent: Promise<Response>) {
  const response = await sent;
  const { data, errors } = await response.json();
  return data ?? `${response.status} ${errors[0].extensions.code}`;
}

it("registers and runs automatic persisted queries, within a bound", async () => {
  const { post, url } = await serveEcho({ persisted_queries: { cache_bytes: 2000 } });
  const ask = (body: object) => outcomeOf(post(body));
  const get = ({ extensions }) =>
    fetch(`${url}?${new URLSearchParams({ extensions: JSON.stringify(extensions) })}`, {
      headers: { "apollo-require-preflight": "1", accept: "application/graphql-response+json" },
    });

  const miss = await get(hashed(HELLO));
  expect([miss.status, miss.headers.get("cache-control")]).toEqual([200, expect.stringContaining("no-store")]);
  expect(await miss.json()).toEqual({
    errors: [{ message: "PersistedQueryNotFound", extensions: { code: "PERSISTED_QUERY_NOT_FOUND" } }],
  });
  expect(await ask(registering(HELLO))).toEqual(world);
  expect(await ask({ query: SECRET, ...hashed(HELLO) })).toBe("400 PERSISTED_QUERY_HASH_MISMATCH");
  expect(await outcomeOf(get(hashed(HELLO)))).toEqual(world);
  for (const malformed of [named(sha256(HELLO), 2), named(7), { extensions: { persistedQuery: true } }]) {
    expect(await ask(malformed)).toBe("400 BAD_REQUEST");
  }
  expect(await ask(registering(ADD))).toEqual({ add: 1 });
  expect(await outcomeOf(get(hashed(ADD)))).toBe("405 BAD_REQUEST");
  expect(await ask(hashed(ADD))).toEqual({ add: 2 });

  const [large, tooLarge] = [HELLO.padEnd(850), HELLO.padEnd(2000)];
  for (const query of [large, tooLarge]) expect(await ask(registering(query))).toEqual(world);
  expect(await ask(hashed(large))).toEqual(world);
  for (const query of [HELLO, tooLarge]) expect(await ask(hashed(query))).toBe("200 PERSISTED_QUERY_NOT_FOUND");
});

it("runs only what the manifests list, and follows them as they change", async () => {
  const listed = "query Hi { ...F } fragment F on Query { hello }";
  const cwd = scratchFolder({
    "apollo.json": JSON.stringify({ version: 1, operations: [{ id: "hi", name: "Hi", type: "query", body: listed }] }),
    "relay.json": `\ufeff${JSON.stringify({ add: ADD })}`,
  });
  const safelist = { manifest: ["apollo.json", "relay.json"] };
  const { post, subgraph, waitForLog } = await serveEcho({ persisted_queries: { safelist } }, { cwd });
  const ask = (body: object) => outcomeOf(post(body));

  const reordered = "fragment F on Query{hello}\nquery Hi{...F}";
  const ways = [
    named("hi"),
    hashed(listed),
    { documentId: `sha256:${sha256(listed)}` },
    { query: listed },
    registering(reordered),
  ];
  for (const way of ways) expect(await ask(way)).toEqual(world);
  expect(await ask({ doc_id: "add" })).toEqual({ add: 1 });

  const reached = subgraph.received.length;
  const smuggled = { query: `${listed} query S ${SECRET}`, operationName: "S" };
  for (const way of [
    { query: SECRET },
    registering(SECRET),
    { query: SECRET, ...named("hi") },
    { query: SECRET, id: "hi" },
    smuggled,
  ]) {
    expect(await ask(way)).toBe("403 QUERY_NOT_IN_SAFELIST");
  }
  for (const way of [hashed(SECRET), { query: "", ...hashed(SECRET) }, { id: "constructor" }]) {
    expect(await ask(way)).toBe("404 PERSISTED_QUERY_NOT_IN_LIST");
  }
  expect(subgraph.received).toHaveLength(reached);

  const relay = join(cwd, "relay.json");
  replaceFile(relay, '{ "add": "mut');
  expect((await waitForLog("MANIFEST_INVALID")).msg).toMatch(/^relay.json is not JSON.*last good safelist/);
  rmSync(relay);
  await waitForLog("FILE_NOT_FOUND");
  expect(await ask({ id: "add" })).toEqual({ add: 2 });
  replaceFile(relay, JSON.stringify({ secret: SECRET }));
  await waitForLog("Reloaded the safelist");
  expect(await ask({ id: "secret" })).toEqual({ secret: "hidden" });
  expect(await ask({ query: ADD })).toBe("403 QUERY_NOT_IN_SAFELIST");

  replaceFile(relay, "[]");
  expect(await graphweldJson(["serve", "--port", "0"], { cwd })).toMatchObject({
    status: 2,
    diagnostics: [{ code: "MANIFEST_INVALID", message: "relay.json is not a manifest of operations." }],
  });
});

it("logs each unlisted operation once under log_only, and tells clients when automatic queries are off", async () => {
  const cwd = scratchFolder({ "relay.json": JSON.stringify({ hi: HELLO }) });
  const persisted_queries = { automatic: false, safelist: { manifest: "relay.json", log_only: true } };
  const { post, logs, output } = await serveEcho({ persisted_queries }, { cwd });
  const query = 'query Mine { echo(value: "private") }';
  for (const body of [{ query: HELLO }, hashed(HELLO)]) expect(await outcomeOf(post(body))).toEqual(world);
  for (const _ of [1, 2]) expect(await outcomeOf(post({ query, operationName: "Mine" }))).toEqual({ echo: "private" });
  expect(await outcomeOf(post({ query: SECRET }))).toEqual({ secret: "hidden" });
  await expect
    .poll(() => logs("QUERY_NOT_IN_SAFELIST"))
    .toMatchObject([{ operationName: "Mine", sha256: sha256(query) }, { sha256: sha256(SECRET) }]);
  expect(output.stdout).not.toContain("private");
  expect(await (await post(hashed(SECRET))).json()).toEqual({
    errors: [{ message: "PersistedQueryNotSupported", extensions: { code: "PERSISTED_QUERY_NOT_SUPPORTED" } }],
  });
});

it.each(["compiled", "apollo"])("sends hashes to the subgraphs that take them, on the %s engine", async (engine) => {
  const seen: string[] = [];
  const server = new ApolloServer({
    schema: buildSubgraphSchema({ typeDefs: parse(echoSdl), resolvers: echoResolvers() }),
  });
  const { url } = await startStandaloneServer(server, {
    listen: { host: "127.0.0.1", port: 0 },
    context: async ({ req: { body } }) => {
      seen.push([body.query && "text", body.extensions && "hash"].filter(Boolean).join("+"));
      return {};
    },
  });
  onTestFinished(() => server.stop());
  const [plain, off] = await Promise.all(
    ["plain", "off"].map((name) => startSubgraph(fed2(`type Query { ${name}(n: ID): Int }`))),
  );
  plain.respondWith((response, request) =>
    (request.query ? answering(200, { data: { plain: 1 } }) : answering(400, "No query."))(response, request),
  );
  const urls = { echo: url, plain: plain.url, off: off.url };
  const { query, logs } = await startGateway({
    artifact: artifactOf({ echo: echoSdl, plain: plain.sdl, off: off.sdl }, (name) => urls[name]),
    config: { subgraph_defaults: { persisted_queries: true }, subgraphs: { off: { persisted_queries: false } } },
    engine,
  });

  for (const _ of [1, 2])
    expect(await query("{ hello plain off }")).toEqual({ data: { ...world, plain: 1, off: null } });
  expect(await query(ADD)).toEqual({ data: { add: 1 } });
  expect(seen).toEqual(["hash", "text+hash", "hash", "text"]);
  expect(plain.received.map((request) => "query" in request)).toEqual([false, true, true]);
  expect(off.received.map((request) => "extensions" in request)).toEqual([false, false]);
  await expect.poll(() => logs("does not take persisted queries")).toMatchObject([{ subgraph: "plain" }]);
});
