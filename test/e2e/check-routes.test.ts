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
