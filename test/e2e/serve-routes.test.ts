import { expect, it } from "vitest";
import { graphweldJson } from "../support/cli.js";
import { startDev } from "../support/dev.js";
import { scratchFolder, writeFiles } from "../support/folder.js";
import { projectFiles } from "../support/graph.js";
import { bearer, SECRET, sign } from "../support/identity.js";
import { operations, routesSdl, serveRoutes, to } from "../support/routes.js";
import { answering } from "../support/subgraph.js";

const put = (body: string) => ({ method: "PUT", headers: { "content-type": "application/json" }, body });
const failure = (status: number, code: string, text = "") => [
  status,
  {
    errors: [
      expect.objectContaining({
        message: expect.stringContaining(text),
        extensions: expect.objectContaining({ code }),
      }),
    ],
  },
];

it.each(["compiled", "apollo"])("turns requests into variables and answers into statuses, on %s", async (engine) => {
  const config = { cors: { origins: ["https://app.example"] }, limits: { max_body_bytes: 500 } };
  const { call, send, subgraph } = await serveRoutes(
    { ...config, subgraph_defaults: { timeout: "700ms" } },
    { engine },
  );
  const echo = async (search: string) => JSON.parse((await call(`/echo?${search}`))[1].echo);

  expect(await call("/users/a%2Fb%20%22%7D")).toEqual([200, { user: { id: 'a/b "}', name: "Ada" } }]);
  expect(await call("/users/me/")).toEqual([200, { user: { id: "myself" } }]);
  expect(await echo("n=-3&x=1.5e2&on=false&tags=1&tags=2&text=007+a")).toEqual({
    n: -3,
    x: 150,
    on: false,
    tags: [1, 2],
    text: "007 a",
  });
  const filtered = { n: 1, filter: { min: 2, not: { role: "GUEST" } } };
  expect(await echo("filter[min]=2&filter.not.role=GUEST")).toEqual(filtered);
  expect(await echo(`filter=${JSON.stringify(filtered.filter)}`)).toEqual(filtered);
  expect(await call("/users/7", put('{"id":7,"name":"Bo"}'))).toEqual([200, { rename: { id: "7", name: "Bo" } }]);
  expect((await call("/users/7/reset", { method: "POST" }))[0]).toBe(200);

  const reached = subgraph.received.length;
  for (const search of ["n=1.5", "n=", "n=0x10", "x=1e999", "on=yes", "tags=a", "filter={", "filter.role=BOSS"]) {
    expect(await call(`/echo?${search}`), search).toEqual(failure(400, "BAD_USER_INPUT"));
  }
  for (const [path, text, init] of [
    ["/echo?n=1&n=2", "is not a list"],
    ["/echo?tag=1", 'Did you mean "tags"?'],
    ["/echo?filter[__proto__][min]=1", '"filter.__proto__"'],
    ["/echo?text=%ff", "percent sign"],
    ["/users/%zz", "percent sign"],
    ["/users/1?id=2", "one value in the path and another in the query"],
    ["/users/1", "another in the body", put('{"id":2}')],
    ["/users/1", '"__proto__"', put('{"__proto__":{"name":"x"}}')],
    ["/users/1", "a JSON object", put("[]")],
  ]) {
    expect(await call(path, init), path).toEqual(failure(400, "BAD_REQUEST", text));
  }
  expect(await call("/users/1", { method: "PUT", body: "{}" })).toEqual(failure(415, "BAD_REQUEST"));
  expect(await call("/users/1", put(" ".repeat(501)))).toEqual(failure(413, "REQUEST_TOO_LARGE"));
  const forged = { method: "POST", headers: { origin: "https://other.example" } };
  expect(await call("/users/7/reset", forged)).toEqual(failure(400, "CSRF_ERROR"));
  expect(subgraph.received).toHaveLength(reached);

  const wrong = await send("/users/1", { method: "DELETE" });
  expect([wrong.status, wrong.headers.get("allow")]).toEqual([405, "GET, HEAD, PUT"]);
  const head = await send("/users/1", { method: "HEAD" });
  expect([head.status, await head.text()]).toEqual([200, ""]);
  const asking = { origin: "https://app.example", "access-control-request-method": "PUT" };
  const preflight = await send("/users/1", { method: "OPTIONS", headers: asking });
  expect([preflight.status, preflight.headers.get("access-control-allow-methods")]).toEqual([204, "GET, PUT, POST"]);

  expect(await call("/users/0")).toEqual(failure(404, "NOT_FOUND"));
  expect((await call("/failing?code=FORBIDDEN"))[0]).toBe(403);
  expect(await call("/failing?code=ODD")).toMatchObject([
    502,
    { errors: [{ message: "It failed." }], data: { user: { id: "1" } } },
  ]);
  subgraph.respondWith(answering(500, "down"));
  expect((await call("/users/1"))[0]).toBe(502);
  subgraph.hold();
  expect(await call("/users/1")).toEqual(failure(504, "SUBREQUEST_TIMEOUT"));
});

it("holds routes to authentication, authorization and rate limits, and counts them as safelisted", async () => {
  const { call, post } = await serveRoutes(
    {
      auth: { jwt: { secret: SECRET }, require: true, public_fields: ["Query.user"] },
      persisted_queries: { safelist: { manifest: "list.json" } },
      rate_limits: [{ claim: "sub", limit: 3, window: "1h" }],
    },
    {
      sdl: `extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: ["@requiresScopes"])
        ${routesSdl.slice(routesSdl.indexOf("scalar Big")).replace("name: String,", 'name: String @requiresScopes(scopes: [["names"]]),')}`,
      files: { "list.json": '{"a":"{ unrouted }"}' },
    },
  );
  const as = async (claims: object) => ({ headers: bearer(await sign(claims)) });

  expect(await call("/echo")).toEqual(failure(401, "UNAUTHENTICATED"));
  expect(await call("/openapi.json")).toEqual(failure(401, "UNAUTHENTICATED"));
  expect((await call("/users/1"))[0]).toBe(401);
  const ada = await as({ sub: "ada" });
  expect((await call("/users/1", ada))[0]).toBe(403);
  expect((await call("/users/1", await as({ sub: "bo", scope: "names" })))[0]).toBe(200);
  expect((await post({ query: operations, operationName: "Me" }, await as({ sub: "cy" }))).status).toBe(403);
  expect((await call("/openapi.json", ada))[1].security).toEqual([{}, { bearer: [] }]);
  await call("/echo", ada);
  expect(await call("/echo", ada)).toEqual(failure(429, "REQUEST_RATE_LIMITED"));
});

it("describes the live version's routes, and keeps out a version that breaks one, under workers", async () => {
  const gateway = await serveRoutes({ openapi: "/spec" }, { args: ["--workers", "2"] });
  const { call, artifactWith } = gateway;
  const dataOf = ({ responses }) => responses[200].content["application/json"].schema.properties;

  const [, document] = await call("/spec");
  const user = document.paths["/users/{id}"];
  expect(user.get.parameters).toEqual([{ name: "id", in: "path", required: true, schema: { type: "string" } }]);
  expect(dataOf(user.get).user).toEqual({
    type: ["object", "null"],
    properties: { id: { type: "string" }, name: { type: ["string", "null"] } },
    required: ["id", "name"],
  });
  expect(Object.keys(user.put.requestBody.content["application/json"].schema.properties)).toEqual(["name", "big"]);
  expect(dataOf(document.paths["/actor"].get).actor.required).toEqual(["__typename"]);
  expect(document.components.schemas.Filter.properties.not.anyOf[0]).toEqual({ $ref: "#/components/schemas/Filter" });
  expect(JSON.stringify(document)).not.toContain("unrouted");
  expect((await call("/openapi.json"))[0]).toBe(404);

  gateway.replaceArtifact(artifactWith(routesSdl.replace("name: String,", "")));
  expect((await gateway.waitForLog("ROUTE_BROKEN")).msg).toContain("GET /users/:id would break, at ops.graphql:4");
  expect(await call("/users/1")).toEqual([200, { user: { id: "1", name: "Ada" } }]);

  const next = artifactWith(routesSdl.replace("GUEST", "GUEST OWNER"));
  gateway.replaceArtifact(next);
  await expect.poll(async () => (await call("/spec"))[1].components.schemas.Role.enum).toContain("OWNER");
});

it("reports every wrong route at its line", async () => {
  const wrong = [
    ["get /a", to("Me"), "Did you mean GET?"],
    ["GET /b", to("GetUsr"), "Did you mean GetUser?"],
    ["GET /c/:ids", to("GetUser"), "Did you mean :id?"],
    ["GET /d", to("Rename"), "runs a mutation"],
    ["GET /e", "ops.graphql", "several operations"],
    ["GET /f", "none.graphql", "does not exist"],
    ["GET /g", "live.graphql", "runs a subscription"],
    ["GET /h/{id}", to("GetUser"), "such as :id"],
    ["POST /graphql", to("Me"), "gateway's own"],
    ["GET /ok/:text", to("Echo"), "same requests as GET /ok/:id"],
  ];
  const lines = [["GET /ok/:id", to("GetUser")], ...wrong].map(
    ([name, entry]) => `  ${name}: ${JSON.stringify(entry)}`,
  );
  const cwd = scratchFolder({
    "gateway.yaml": ["routes:", ...lines].join("\n"),
    "ops.graphql": operations,
    "live.graphql": "subscription { ticks }",
  });

  const { status, diagnostics } = await graphweldJson(["serve", "--port", "0"], { cwd });

  expect(status).toBe(2);
  expect(diagnostics.map(({ message, help, locations }) => [locations[0].line, `${message} ${help}`])).toEqual(
    wrong.map(([, , text], index) => [index + 3, expect.stringContaining(text)]),
  );
});

it("follows an operation's file in dev", async () => {
  const cwd = scratchFolder({
    ...projectFiles({ users: routesSdl }),
    "gateway.yaml": "routes:\n  GET /it: it.graphql",
    "it.graphql": "{ before: __typename }",
  });
  const dev = await startDev(cwd);
  const answer = async () => (await fetch(new URL("/it", dev.url))).json();

  await expect.poll(answer).toEqual({ before: "Query" });
  writeFiles(cwd, { "it.graphql": "{ after: __typename }" });
  await expect.poll(answer).toEqual({ after: "Query" });
});
