import { execFileSync } from "node:child_process";
import { readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { graphweld, graphweldJson, startGraphweld } from "../support/cli.js";
import { startDev } from "../support/dev.js";
import { scratchFolder, writeFiles } from "../support/folder.js";
import { answering, startSubgraph } from "../support/subgraph.js";

const link = 'extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key"])\n';
const usersSdl = `${link}type Query { user(id: ID!): User }\ntype User @key(fields: "id") { id: ID! name: String! }\n`;
const reviewsSdl = `${link}type User @key(fields: "id") { id: ID! reviews: [Review!]! }\ntype Review { body: String! }\n`;
const crossing = '{ user(id: "1") { name reviews { body } } }';

const startUsers = () => startSubgraph(usersSdl, { Query: { user: (_, { id }) => ({ id, name: "Real Ada" }) } });
const startReviews = () => startSubgraph(reviewsSdl, { User: { reviews: () => [{ body: "Real praise" }] } });

async function project(files = {}) {
  const [users, reviews] = await Promise.all([startUsers(), startReviews()]);
  const folder = scratchFolder({
    "subgraphs.yaml": `subgraphs:
  users: { routing_url: "${users.url}", schema: { file: users/*.graphql } }
  reviews: { routing_url: "${reviews.url}", schema: { file: reviews/schema.graphql } }`,
    "users/schema.graphql": usersSdl,
    "reviews/schema.graphql": reviewsSdl,
    ...files,
  });
  return { folder, users, reviews, save: (saved) => writeFiles(folder, saved) };
}

const codesOf = (list) => list.map(({ code }) => code);
const fieldsOf = async (dev, type: string) =>
  (await dev.query(`{ __type(name: "${type}") { fields { name } } }`)).data.__type.fields.map(({ name }) => name);

it("goes from init through mocks, a conflict and its fix to a query that mixes real and mocked data", async () => {
  const [users, reviews] = await Promise.all([startUsers(), startReviews()]);
  await Promise.all([users.stop(), reviews.stop()]);
  const folder = scratchFolder({ "users/schema.graphql": usersSdl, "reviews/schema.graphql": reviewsSdl });
  expect(await graphweld(["init"], { cwd: folder })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("graphweld dev"),
  });
  const urls = [reviews.url, users.url];
  const config = readFileSync(join(folder, "subgraphs.yaml"), "utf8");
  writeFiles(folder, { "subgraphs.yaml": config.replace(/(?<=routing_url: )\S+/g, () => urls.shift()) });

  const dev = await startDev(folder);
  const { version } = await dev.next("serving");
  const mocked = await dev.query(crossing);
  expect(mocked).toEqual({
    data: { user: { name: expect.any(String), reviews: expect.arrayContaining([{ body: expect.any(String) }]) } },
    extensions: { mockedSubgraphs: ["reviews", "users"] },
  });
  await expect.poll(dev.states).toEqual({ reviews: "mocked", users: "mocked" });

  writeFiles(folder, { "reviews/schema.graphql": `${reviewsSdl}extend type User { name: Int }` });
  const refused = await dev.next("refused");
  expect(refused).toMatchObject({ ok: false, version });
  expect(refused.diagnostics.find(({ code }) => code === "FIELD_TYPE_MISMATCH").locations).toMatchObject([
    { file: "reviews/schema.graphql", line: 4 },
    { file: "users/schema.graphql", line: 3 },
  ]);
  expect(await dev.query(crossing)).toEqual(mocked);

  writeFiles(folder, { "reviews/schema.graphql": `${reviewsSdl}extend type User { karma: Int }` });
  expect((await dev.next("serving")).changes).toMatchObject([{ code: "FIELD_ADDED", coordinate: "User.karma" }]);

  await users.start();
  expect(await dev.query(crossing)).toEqual({
    data: { user: { name: "Real Ada", reviews: mocked.data.user.reviews } },
    extensions: { mockedSubgraphs: ["reviews"] },
  });
  await expect.poll(dev.states).toEqual({ reviews: "mocked", users: "live" });

  dev.child.kill("SIGINT");
  expect(await dev.exited).toBe(0);
  await expect(dev.post(crossing)).rejects.toThrow();
});

it("starts on a graph that does not compose, and follows new files, atomic saves and a branch switch", async () => {
  const { folder, save } = await project({ "users/more.graphql": "extend type User {" });
  const dev = await startDev(folder, ["--poll"]);
  expect(await dev.next("refused")).toMatchObject({ version: null });
  expect((await dev.post(crossing)).status).toBe(503);

  rmSync(join(folder, "users/more.graphql"));
  await dev.next("serving");
  expect(await dev.query(crossing)).toEqual({
    data: { user: { name: "Real Ada", reviews: [{ body: "Real praise" }] } },
  });

  const git = (...args) => execFileSync("git", ["-c", "user.name=t", "-c", "user.email=t@t", ...args], { cwd: folder });
  git("init", "-q", "-b", "main");
  git("add", ".");
  git("commit", "-qm", "first");
  git("switch", "-qc", "wide");
  const numbers = [...Array(30).keys()];
  save(Object.fromEntries(numbers.map((n) => [`users/f${n}.graphql`, `extend type User { f${n}: Int }`])));
  await expect.poll(() => fieldsOf(dev, "User")).toHaveLength(33);
  git("add", ".");
  git("commit", "-qm", "second");
  const last = () => dev.events().findLast(({ event }) => event === "serving");
  await expect.poll(() => last().changes?.some(({ coordinate }) => coordinate === "User.f29")).toBe(true);

  const before = dev.events().length;
  git("switch", "-q", "main");
  await expect.poll(() => codesOf(last().changes)).toEqual(numbers.map(() => "FIELD_REMOVED"));
  save({ "reviews/schema.graphql": reviewsSdl, "reviews/.swap": `${reviewsSdl}extend type Review { stars: Int }` });
  renameSync(join(folder, "reviews/.swap"), join(folder, "reviews/schema.graphql"));
  await expect.poll(() => codesOf(last().changes)).toEqual(["FIELD_ADDED"]);
  expect(await fieldsOf(dev, "Review")).toEqual(["body", "stars"]);
  const since = dev.events().slice(before);
  expect(since.filter(({ event }) => event !== "subgraphs").map(({ event }) => event)).toEqual(["serving", "serving"]);
});

it("applies gateway.yaml when it appears or changes, and keeps the earlier settings when it is wrong", async () => {
  const { folder, save } = await project();
  const other = await startSubgraph(usersSdl, { Query: { user: () => ({ id: 1, name: "Other" }) } });
  const dev = await startDev(folder);
  await dev.next("serving");
  const name = '{ user(id: "1") { name } }';

  save({ "gateway.yaml": `subgraphs: { users: { url: "${other.url}" } }\nlimits: { max_body_bytes: 200 }` });
  expect(await dev.next("settings")).toMatchObject({ ok: true, file: "gateway.yaml" });
  expect(await dev.query(name)).toEqual({ data: { user: { name: "Other" } } });
  expect((await dev.post(name.padEnd(300))).status).toBe(413);

  save({ "gateway.yaml": "subgrahps: {}" });
  expect(await dev.next("settings")).toMatchObject({ ok: false, diagnostics: [{ locations: [{ line: 1 }] }] });
  expect(await dev.query(name)).toEqual({ data: { user: { name: "Other" } } });
});

it("opens REST routes to the origins in cors, and the explorer's state to none", async () => {
  const { folder } = await project({
    "gateway.yaml": 'cors: { origins: ["https://app.example"] }\nroutes: { "GET /users/:id": user.graphql }',
    "user.graphql": "query ($id: ID!) { user(id: $id) { name } }",
  });
  const dev = await startDev(folder);
  await dev.next("serving");
  async function ask(origin: string, path: string, method = "GET") {
    const sent = { origin, "sec-fetch-site": "cross-site", "access-control-request-method": "GET" };
    const { status, headers } = await fetch(new URL(path, dev.url), { method, headers: sent });
    return [status, headers.get("access-control-allow-origin")];
  }

  const app = "https://app.example";
  expect(await ask(app, "/users/1", "OPTIONS")).toEqual([204, app]);
  expect(await ask(app, "/users/1")).toEqual([200, app]);
  expect(await ask(app, "/openapi.json")).toEqual([200, app]);
  expect(await ask(app, "/health/ready")).toEqual([200, null]);
  expect(await ask(app, "/explorer/events")).toEqual([403, null]);
  expect(await ask("https://other.example", "/users/1")).toEqual([403, null]);
});

it("polls a subgraph given by URL, and keeps its schema while it restarts", async () => {
  const { folder, save, users } = await project();
  await users.stop();
  save({
    "subgraphs.yaml": `subgraphs:
  users: { schema: { subgraph_url: "${users.url}" } }
  reviews: { schema: { file: reviews/schema.graphql } }`,
  });
  const dev = await startDev(folder);
  expect(codesOf((await dev.next("refused")).diagnostics)).toContain("SUBGRAPH_UNREACHABLE");
  await users.start();
  await dev.next("serving");
  expect(await dev.query(crossing)).toMatchObject({ extensions: { mockedSubgraphs: ["reviews"] } });

  await users.stop();
  await expect.poll(dev.states).toEqual({ reviews: "mocked", users: "mocked" });
  save({ "reviews/schema.graphql": `${reviewsSdl}extend type Review { stars: Int }` });
  expect((await dev.next("serving")).changes).toMatchObject([{ coordinate: "Review.stars" }]);

  users.respondWith(answering(200, { data: { _service: { sdl: `${usersSdl}extend type User { age: Int }` } } }));
  await users.start();
  expect((await dev.next("serving")).changes).toMatchObject([{ coordinate: "User.age" }]);
  expect(dev.events().filter(({ event }) => event === "refused")).toHaveLength(1);
});

it("runs one local subgraph in a released graph, at the URL given", async () => {
  const { folder, reviews } = await project();
  await graphweld(["compose"], { cwd: folder });
  await graphweld(["publish", "--store", "store"], { cwd: folder });
  const sdl = `${reviewsSdl}extend type User { karma: Int }`;
  const local = await startSubgraph(sdl, { User: { karma: () => 7 } });
  const own = scratchFolder({
    "schema.graphql": sdl,
    "gateway.yaml": `subgraphs: { reviews: { url: "${reviews.url}" } }`,
  });

  const flags = ["--subgraph", "reviews=schema.graphql", "--routing-url", `reviews=${local.url}`];
  const dev = await startDev(own, ["--base", join(folder, "store"), ...flags]);
  await dev.next("serving");

  expect(await dev.query('{ user(id: "1") { name karma } }')).toEqual({
    data: { user: { name: "Real Ada", karma: 7 } },
  });
  expect(reviews.received).toEqual([]);
});

it.each(["compiled", "apollo"])("mocks behind an empty proxy, but not a subgraph that fails, on %s", async (engine) => {
  const { folder, users, reviews } = await project();
  const dev = await startDev(folder, ["--engine", engine, "--mock", "users,revews"]);
  await dev.next("serving");
  expect((await dev.next("subgraphs")).diagnostics).toMatchObject([{ help: "Did you mean reviews?" }]);

  reviews.respondWith(answering(502, "Bad Gateway"));
  expect((await dev.query(crossing)).extensions).toEqual({ mockedSubgraphs: ["reviews", "users"] });
  reviews.respondWith(answering(500, "Oops"));
  const failed = await dev.query(crossing);
  expect(failed.extensions).toEqual({ mockedSubgraphs: ["users"] });
  expect(failed.errors[0].extensions.code).toBe("SUBREQUEST_HTTP_ERROR");
  expect(users.received).toEqual([]);
});

it("contacts no subgraph with --mock, and mocks none with --no-mock", async () => {
  const { folder, users, reviews } = await project();
  const all = await startDev(folder, ["--mock"]);
  await all.next("serving");
  expect((await all.query(crossing)).extensions).toEqual({ mockedSubgraphs: ["reviews", "users"] });
  expect([...users.received, ...reviews.received]).toEqual([]);

  await reviews.stop();
  const none = await startDev(folder, ["--no-mock"]);
  await expect.poll(none.states).toEqual({ reviews: "down", users: "live" });
  for (const response of await Promise.all([none.query(crossing), none.query(crossing)])) {
    expect(response).toEqual({
      data: { user: null },
      errors: [expect.objectContaining({ path: ["user", "reviews"] })],
    });
  }
  await none.next("log");
  expect(none.events().filter(({ event }) => event === "log")).toHaveLength(1);
});

it("prints changes and code frames as text", async () => {
  const { folder, save, reviews } = await project();
  await reviews.stop();
  const { output } = startGraphweld(["dev", "--port", "0"], { cwd: folder });
  await expect
    .poll(() => output.stdout)
    .toMatch(/Serving version \w{12}: 2 subgraphs.*\nLive: users\. Mocked: reviews\.\n/);

  save({ "users/schema.graphql": usersSdl.replace("name: String!", "nick: String") });
  await expect
    .poll(() => output.stdout)
    .toMatch(/breaking\[FIELD_REMOVED\].*User\.name[\s\S]*1 breaking and 1 safe change/);
  save({ "users/schema.graphql": usersSdl.replace("String!", "Strin") });
  await expect.poll(() => output.stdout).toMatch(/users\/schema\.graphql:3:\d+.*\n.*3 │ type User[\s\S]*keeps serving/);
});

it("refuses to start without its config, with a wrong URL, or on a port that is taken", async () => {
  const { folder, users } = await project();
  const [missing, url, port] = await Promise.all([
    graphweldJson(["dev", "--port", "0"], { cwd: scratchFolder() }),
    graphweldJson(["dev", "--port", "0", "--routing-url", "users=nowhere"], { cwd: folder }),
    graphweldJson(["dev", "--port", new URL(users.url).port], { cwd: folder }),
  ]);
  expect([missing, url, port].map(({ status, diagnostics }) => [status, ...codesOf(diagnostics)])).toEqual([
    [2, "FILE_NOT_FOUND"],
    [2, "USAGE"],
    [2, "LISTEN_FAILED"],
  ]);
});
