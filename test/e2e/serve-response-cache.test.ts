import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { startCachedGraph } from "../support/cached-graph.js";
import { startGraphweld } from "../support/cli.js";
import { scratchFolder } from "../support/folder.js";
import { scrape } from "../support/metrics.js";
import { requireRedis, startRedis } from "../support/redis.js";
import { answering } from "../support/subgraph.js";

const ADA = "{ user(id: 1) { name } }";
const BO = "{ user(id: 2) { name } }";
const renaming = (id: number, name: string) => `mutation { rename(id: ${id}, name: "${name}") { name } }`;

it("keeps clients apart, follows subgraphs' headers, and repeats the response's headers on a hit", async () => {
  const { users, serve } = await startCachedGraph();
  const headers = { request: [{ forward: "x-*" }], response: [{ forward: ["x-region", "cache-control"] }] };
  const gateway = await serve({
    response_cache: { ttls: { "Query.header": "1m", Seat: "0s" } },
    subgraph_defaults: { headers },
  });
  const { ask, results } = gateway;

  for (const name of ["authorization", "x-tenant"]) {
    const seen = [];
    for (const [id, value] of ["a", "b", "a"].entries()) {
      const { data, cache } = await ask(`{ header(name: "${name}") }`, { [name]: value, "x-request-id": `${id}` });
      seen.push(`${data.header} ${cache}`);
    }
    expect(seen).toEqual(["a miss", "b miss", "a hit"]);
  }
  expect((await scrape(gateway)).sum("response_cache_lookups_total", { result: "hit" })).toBe(2);
  expect(await results(ADA, ADA, "{ seat(row: 1) { label } }")).toBe("miss miss bypass");

  const answer = (given: object, more = {}) =>
    users.respondWith(answering(200, { data: { echo: "x" }, ...more }, given));
  const fresh = { "cache-control": "max-age=60" };
  const unstorable = [
    ...["no-store", "max-age=60, no-cache", "max-age=60, private", "max-age=60, s-maxage=0"].map((text) => ({
      "cache-control": text,
    })),
    ...[{ age: "60" }, { vary: "accept, *" }, { "set-cookie": "a=b" }].map((more) => ({ ...fresh, ...more })),
  ];
  for (const given of unstorable) {
    answer(given);
    expect(await results("{ echo }", "{ echo }"), JSON.stringify(given)).toBe("miss miss");
  }
  answer(fresh, { errors: [{ message: "No." }] });
  expect(await results("{ echo }", "{ echo }")).toBe("miss miss");

  answer({ ...fresh, "x-region": "eu" });
  await ask("{ echo }");
  expect((await ask("{ echo }")).headers).toMatchObject({
    ...fresh,
    "x-region": "eu",
    age: expect.stringMatching(/^\d+$/),
    "x-graphweld-cache": "hit",
  });

  const echo = async (value: string) => (await ask("query ($v: Any) { echo(value: $v) }", {}, `{"v":${value}}`)).cache;
  expect(await echo('{"a":1,"b":9007199254740993}')).toBe("miss");
  expect(await echo('{"b":9007199254740993,"a":1}')).toBe("hit");
  expect(await echo('{"a":1,"b":9007199254740992}')).toBe("miss");

  answer({ "cache-control": "max-age=1" });
  await ask("{ echo(value: 1) }");
  await expect.poll(() => results("{ echo(value: 1) }"), { interval: 200 }).toBe("miss");
});

it("invalidates entities whose keys nobody selected, and shares one fetch among concurrent misses", async () => {
  const { users, serve } = await startCachedGraph();
  const gateway = await serve({ admin: { port: 0, token: "sesame-sesame-sesame" } });
  const { ask, results } = gateway;
  const invalidate = (targets: unknown) =>
    gateway.invalidate(targets, { authorization: "Bearer sesame-sesame-sesame" });
  const queries = [ADA, BO, "{ named(id: 1) { id: name } }", "{ author { posts } }", "{ user(id: 3) { name } }"];

  expect(await results(...queries)).toBe("miss miss miss miss miss");
  expect(users.received, "keys cost no request").toHaveLength(4);
  expect(await results(...queries)).toBe("hit hit hit hit hit");
  expect((await ask(renaming(1, "Eve"))).data).toEqual({ rename: { name: "Eve" } });
  expect(await results(...queries)).toBe("miss hit miss miss miss");
  expect((await ask(queries[2])).data).toEqual({ named: { id: "Eve" } });

  expect((await gateway.invalidate({ type: "User" })).status).toBe(401);
  expect((await invalidate({ type: "User", key: 2 })).body).toEqual({ invalidated: 1 });
  expect(await results(ADA, BO)).toBe("hit miss");
  await invalidate([{ type: "User", key: { email: "1@x" } }]);
  expect(await results(ADA, BO, queries[3])).toBe("miss hit miss");
  await invalidate({ type: "Named" });
  expect(await results(ADA, BO)).toBe("miss miss");
  const seats = ["{ seat(row: 1) { label } }", "{ seat(row: 2) { label } }"];
  await results(...seats);
  await invalidate({ type: "Seat", key: { owner: { id: 1 }, row: 2 } });
  expect(await results(...seats)).toBe("hit miss");
  for (const [targets, message] of [
    [{ type: "Usr" }, "Did you mean User?"],
    [{ type: "User", key: { name: "Bo" } }, "must be an object with the fields"],
    [{ typename: "User" }, "Send JSON such as"],
  ]) {
    expect(await invalidate(targets)).toMatchObject({
      status: 400,
      body: { errors: [{ message: expect.stringContaining(message) }] },
    });
  }

  await invalidate({ type: "Query" });
  users.received.length = 0;
  const release = users.hold();
  const plans = async () => (await scrape(gateway)).sum("plan_cache_lookups_total");
  const before = await plans();
  const leaving = new AbortController();
  const first = gateway.post({ query: BO }, { signal: leaving.signal }).catch(() => undefined);
  await expect.poll(() => users.received.length).toBe(1);
  const others = Promise.all([1, 2, 3].map(() => ask(BO)));
  await expect.poll(plans).toBe(before + 4);
  leaving.abort();
  await first;
  await plans();
  release();
  expect((await others).map(({ data }) => data.user.name)).toEqual(["Bo", "Bo", "Bo"]);
  expect(users.received).toHaveLength(1);
});

it("invalidates in every worker, and caches behind a plugin only by its key", async () => {
  const { serve } = await startCachedGraph();
  const cwd = scratchFolder();
  writeFileSync(
    join(cwd, "tenant.mjs"),
    `export default {
      onSubgraphRequest({ headers }, request) { request.headers.set("x-tenant", headers.get("cookie") ?? ""); },
      cacheKey: ({ headers }) => (headers.has("x-unsure") ? undefined : (headers.get("cookie") ?? "")),
    };`,
  );
  const { ask, results, invalidate, waitForLog } = await serve({ plugins: ["./tenant.mjs"] }, ["--workers", "2"], cwd);
  await waitForLog("takes connections", 2);

  expect(await results(ADA, ADA, ADA, ADA)).toBe("miss miss hit hit");
  await ask(renaming(1, "Eve"));
  expect(await results(ADA, ADA, ADA, ADA)).toBe("miss miss hit hit");
  expect((await invalidate({ type: "User", key: { id: "1" } })).status).toBe(200);
  expect(await results(ADA, ADA)).toBe("miss miss");

  for (const cookie of ["a", "a", "b", "b"])
    expect((await ask('{ header(name: "x-tenant") }', { cookie })).data).toEqual({ header: cookie });
  expect((await ask(ADA, { "x-unsure": "1" })).cache).toBe("bypass");
});

it("keys by rights and claim headers, and stands aside for a plugin that gives no key", async () => {
  const { serve } = await startCachedGraph("secret: String @authenticated");
  const signIn = `onRequest(context) { const sub = context.headers.get("cookie"); if (sub) context.claims = { sub }; }`;
  const withPlugin = (hooks: string, config = {}) => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, "plugin.mjs"), `export default { ${hooks} };`);
    return serve({ plugins: ["./plugin.mjs"], ...config }, [], cwd);
  };
  const [byRights, byClaims, unsure] = await Promise.all([
    withPlugin(signIn),
    withPlugin(signIn, { auth: { claim_headers: { "x-user": "sub" } } }),
    withPlugin(`${signIn}, onSubgraphResponse() {}`),
  ]);

  await byRights.ask("{ secret }", { cookie: "a" });
  expect((await byRights.ask("{ secret }", { cookie: "b" })).cache).toBe("hit");
  expect((await byRights.ask("{ secret }")).body.errors).toHaveLength(1);
  for (const cookie of ["a", "b"])
    expect((await byClaims.ask('{ header(name: "x-user") }', { cookie })).data).toEqual({ header: cookie });
  expect(await unsure.results(ADA, ADA)).toBe("bypass bypass");
  expect(unsure.logs("RESPONSE_CACHE_BYPASSED")).toHaveLength(1);
});

it("goes by a subgraph's own cache-control, and not by a plugin's", async () => {
  const { serve } = await startCachedGraph();
  const cwd = scratchFolder({
    "plugin.mjs": `export default {
      onSubgraphResponse(context, { headers }) { headers.set("cache-control", "no-store"); },
      cacheKey: () => "",
    };`,
  });
  const { results } = await serve({ plugins: ["./plugin.mjs"] }, [], cwd);
  expect(await results(ADA, ADA)).toBe("miss hit");
});

it("is refused by the apollo engine", async () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "gateway.yaml"), "response_cache: true");
  const { child, output, exited } = startGraphweld(["serve", "--port", "0", "--engine", "apollo"], { cwd });
  await exited;
  expect(output.stderr).toContain("RESPONSE_CACHE_UNSUPPORTED");
  expect(child.exitCode).toBe(2);
});

it("shares entries and invalidations through Redis, and outlives its outage", async ({ skip }) => {
  requireRedis(skip);
  const [redis, { users, serve }] = await Promise.all([startRedis(), startCachedGraph()]);
  const config = { redis: { url: redis.url, timeout: "1s" } };
  const [a, b] = await Promise.all([serve(config), serve(config)]);
  await expect.poll(async () => `${await a.results(ADA, BO)} ${await b.results(ADA, BO)}`).toBe("hit hit hit hit");
  await a.ask(renaming(1, "Eve"));
  expect(await b.ask(ADA)).toMatchObject({ cache: "miss", data: { user: { name: "Eve" } } });
  expect(await a.results(ADA, BO)).toBe("hit hit");

  const late = "query Late { user(id: 1) { name } }";
  users.received.length = 0;
  const release = users.hold();
  const inFlight = a.ask(late);
  await expect.poll(() => users.received.length).toBe(1);
  await b.invalidate({ type: "User", key: "1" });
  release();
  await inFlight;
  expect(await b.results(late, late)).toBe("miss hit");

  redis.command("del", "graphweld:cache:stamps");
  expect(await b.results(late, BO, BO), "after an eviction of the stamps").toBe("miss miss hit");

  redis.freeze();
  expect(await Promise.all([a.results(BO), b.results(BO)])).toEqual(["bypass", "bypass"]);
  expect((await a.ask(renaming(2, "Cy"))).data).toEqual({ rename: { name: "Cy" } });
  expect((await a.invalidate({ type: "User" })).status).toBe(503);
  redis.thaw();
  await expect
    .poll(async () => {
      const { cache, data } = await b.ask(BO);
      return cache === "hit" && data.user.name;
    })
    .toBeTruthy();
  expect((await b.ask(BO)).data).toEqual({ user: { name: "Cy" } });

  await redis.stop();
  expect(await b.ask(BO)).toMatchObject({ cache: "bypass", data: { user: { name: "Cy" } } });
});

it("shares no entry through Redis between gateways whose plugins or claim headers differ", async ({ skip }) => {
  requireRedis(skip);
  const [redis, { serve }] = await Promise.all([startRedis(), startCachedGraph()]);
  const module = join(scratchFolder(), "tier.mjs");
  writeFileSync(
    module,
    `export default ({ tier }) => ({
      onRequest(context) { context.claims = { sub: "ada" }; },
      onSubgraphRequest(context, request) { request.headers.set("x-tier", tier); },
      cacheKey: () => "",
    });`,
  );
  const serveWith = (tier: string, claimHeader: string) =>
    serve({
      redis: { url: redis.url, timeout: "1s" },
      plugins: [{ module, options: { tier } }],
      auth: { claim_headers: { [claimHeader]: "sub" } },
    });
  const [first, alike, otherOptions, otherHeader] = await Promise.all([
    serveWith("gold", "x-user"),
    serveWith("gold", "x-user"),
    serveWith("free", "x-user"),
    serveWith("gold", "x-account"),
  ]);

  const query = '{ tier: header(name: "x-tier") user: header(name: "x-user") }';
  async function cachedBy(gateway) {
    await expect.poll(() => gateway.results(query)).toBe("hit");
    return (await gateway.ask(query)).data;
  }
  expect(await cachedBy(first)).toEqual({ tier: "gold", user: "ada" });
  expect.soft(await cachedBy(otherOptions)).toEqual({ tier: "free", user: "ada" });
  expect.soft(await cachedBy(otherHeader)).toEqual({ tier: "gold", user: null });

  let round = 0;
  const isShared = async (fresh = `query Round${round++} ${query}`) =>
    `${await first.results(fresh)} ${await alike.results(fresh)}`;
  await expect.poll(isShared).toBe("miss hit");
});

it("drops the least recently used response when max_bytes is reached", async () => {
  const { names, serve } = await startCachedGraph();
  for (const id of ["1", "2", "3"]) names.set(id, id.repeat(10_000));
  const CY = "{ user(id: 3) { name } }";
  const { results } = await serve({ response_cache: { ttl: "60s", max_bytes: 25_000 } });
  expect(await results(ADA, BO, ADA, CY)).toBe("miss miss hit miss");
  expect(await results(ADA, CY, BO)).toBe("hit hit miss");
});
