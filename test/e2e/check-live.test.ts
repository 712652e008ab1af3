import { expect, it } from "vitest";
import { graphweld, graphweldJson } from "../support/cli.js";
import { scratchFolder } from "../support/folder.js";
import { startSubgraph } from "../support/subgraph.js";

it("reports drift at the file's line, and a subgraph that is down, with or without a base", async () => {
  const [a, b] = [await startSubgraph("type Query { a: Int }"), await startSubgraph("type Query { b: Int }")];
  const cwd = scratchFolder({
    "subgraphs.yaml": `subgraphs:
  a: { routing_url: "${b.url}", schema: { file: a.graphql } }
  b: { routing_url: "${b.url}", schema: { file: b.graphql } }`,
    "gateway.yaml": `subgraphs: { a: { url: "${a.url}" } }`,
    "a.graphql": "type Query {\n  a: Int\n  promised: Int\n}",
    "b.graphql": b.sdl,
  });
  const missing = { code: "LIVE_MISSING", coordinate: "Query.promised", locations: [{ file: "a.graphql", line: 3 }] };
  const [alone] = await Promise.all([graphweldJson(["check", "--live"], { cwd }), graphweld(["compose"], { cwd })]);
  expect(alone).toMatchObject({
    status: 1,
    diagnostics: [missing],
    live: { subgraphs: [{ status: "drifted" }, { status: "matching" }] },
  });

  await b.stop();
  expect(await graphweldJson(["check", "--live", "--base", "supergraph.json"], { cwd })).toMatchObject({
    status: 2,
    diagnostics: [missing, { code: "SUBGRAPH_UNREACHABLE", message: expect.stringContaining("ECONNREFUSED") }],
  });
});

it("sends each subgraph its own introspection_headers, under those of -H, and keeps to its timeout", async () => {
  const [a, b] = [await startSubgraph("type Query { a: Int }"), await startSubgraph("type Query { b: Int }")];
  b.respondWith(() => undefined);
  const cwd = scratchFolder({
    "subgraphs.yaml": `subgraphs:
  a:
    routing_url: ${a.url}
    schema: { file: a.graphql, introspection_headers: { X-Key: "\${env.KEY}", X-Stage: config } }
  b: { routing_url: "${b.url}", schema: { file: b.graphql, introspection_timeout: 2s } }`,
    "a.graphql": a.sdl,
    "b.graphql": b.sdl,
  });
  const report = await graphweldJson(["check", "--live", "-H", "x-stage: flag"], { cwd, env: { KEY: "hunter2" } });
  expect(report).toMatchObject({
    status: 2,
    diagnostics: [{ code: "SUBGRAPH_UNREACHABLE", message: expect.stringMatching(/\b2 ?s/) }],
    live: { subgraphs: [{ status: "matching" }, { status: "unreachable" }] },
  });
  expect(a.received[0].headers).toMatchObject({ "x-key": "hunter2", "x-stage": "flag" });
  expect(b.received[0].headers).not.toHaveProperty("x-key");
  expect(JSON.stringify(report)).not.toContain("hunter2");
});
