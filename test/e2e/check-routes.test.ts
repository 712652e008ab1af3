import { expect, it } from "vitest";
import { serializeArtifact } from "../../src/artifact/artifact.js";
import { graphweldJson } from "../support/cli.js";
import { scratchFolder } from "../support/folder.js";
import { artifactOf, projectFiles } from "../support/graph.js";
import { operations, routesSdl } from "../support/routes.js";

it("checks the routes' operations without the gateway's secrets, and calls nothing else unused", async () => {
  const cwd = scratchFolder({
    ...projectFiles({ users: routesSdl.replace("name: String,", "").replace("unrouted: String", "") }),
    "base.json": serializeArtifact(artifactOf({ users: routesSdl })),
    "ops.graphql": operations,
    "gateway.yaml": `auth: { jwt: { secret: "\${env.UNSET_SECRET}", public_key: "\${file.absent.pem}" } }
routes:
  GET /users/:id: { file: ops.graphql, operation: GetUser }`,
  });

  const { status, diagnostics, changes } = await graphweldJson(["check", "--base", "base.json"], { cwd });

  expect(status).toBe(1);
  expect(diagnostics.filter(({ code }) => code === "OPERATION_BROKEN")).toMatchObject([
    {
      message: expect.stringContaining("The query GetUser of the route GET /users/:id is broken"),
      locations: [
        { file: "ops.graphql", line: 1 },
        { file: "ops.graphql", line: 4 },
      ],
    },
  ]);
  const unrouted = changes.find(({ coordinate }) => coordinate === "Query.unrouted");
  expect([unrouted.status, unrouted.operations]).toEqual(["failing", undefined]);
});

it("fails on each route that the gateway would refuse, though the graph is the same", async () => {
  const refused = {
    Deferred: "{ user(id: 1) { id ... @defer { name } } }",
    Local: "{ user(id: 1) { id isOpen @client } }",
    Relay: '{ user(id: 1) @connection(key: "a") { id } }',
    Idle: "($id: ID) { unrouted }",
    Mistyped: "{ user(id: 1) { nmae } }",
    Wide: "{ a: unrouted b: unrouted c: unrouted }",
  };
  const all = Object.entries({ ...refused, Fine: "{ unrouted }" });
  const cwd = scratchFolder({
    ...projectFiles({ users: routesSdl }),
    "base.json": serializeArtifact(artifactOf({ users: routesSdl })),
    "ops.graphql": all.map(([name, text]) => `query ${name} ${text}`).join("\n"),
    "gateway.yaml": `limits: { max_aliases: "\${env.MAX_ALIASES}" }
routes: { ${all.map(([name]) => `GET /${name}: { file: ops.graphql, operation: ${name} }`).join(", ")} }`,
  });
  async function brokenRoutes(env) {
    const { status, diagnostics } = await graphweldJson(["check", "--base", "base.json"], { cwd, env });
    expect(status).toBe(1);
    const broken = diagnostics.filter(({ code, severity }) => code === "ROUTE_BROKEN" && severity === "error");
    return [...new Set(broken.map(({ message }) => /GET \/(\w+)/.exec(message)[1]))];
  }

  expect(await brokenRoutes({ MAX_ALIASES: "2" })).toEqual(Object.keys(refused));
  expect(await brokenRoutes({})).toEqual(Object.keys(refused).slice(0, -1));
});
