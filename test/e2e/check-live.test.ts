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
