import { join } from "node:path";
import { expect, it } from "vitest";
import { createArtifact } from "../../src/artifact/artifact.js";
import { composeProject } from "../../src/compose/compose.js";
import { swapSubgraphs } from "../../src/compose/swap.js";
import { scratchFolder } from "../support/folder.js";
import { artifactOf } from "../support/graph.js";
import { unwrap } from "../support/inputs.js";

const users = {
  "a.graphql": "type Query { name: String }",
  "b.graphql": '""" Years """ scalar Age extend type Query { age: Age }',
};
const products = {
  "x.graphql": "type Query { p: P }",
  "y.graphql": '"""\n  A\n    b\n"""\ntype P { n(a: String = """ x """): Int }',
};
const released = artifactOf({ users, products });

function swap(paths: string[][], routingUrl?, artifact = released) {
  const folder = scratchFolder({ ...users, "new.graphql": "type Query { total: Int }" });
  const subgraph = paths.map(([name, path]) => ({ name, value: join(folder, path) }));
  return swapSubgraphs(artifact, "released.json", { subgraph, routingUrl });
}

it.each([[["[ab].graphql"]], [["b.graphql", "a.graphql"]]])("keeps the version when %j is unchanged", async (paths) => {
  const project = unwrap(await swap(paths.map((path) => ["users", path])));
  expect(unwrap(composeProject(project)).version).toBe(released.version);
});

it.each(["user", "Users", "usres"])("takes %s for a slip", async (name) => {
  const help = expect.stringContaining("Did you mean users?");
  expect(await swap([[name, "a.graphql"]])).toMatchObject({
    ok: false,
    diagnostics: [{ code: "SUBGRAPH_NOT_IN_BASE", help }],
  });
});

it("adds a new subgraph, with a warning unless it has a URL", async () => {
  const added = await swap([["orders", "new.graphql"]]);
  expect(added.diagnostics).toMatchObject([{ code: "SUBGRAPH_NOT_IN_BASE", severity: "warning" }]);
  expect(unwrap(added).subgraphs.map(({ name }) => name)).toEqual(["orders", "products", "users"]);

  const named = await swap([["users2", "new.graphql"]], [{ name: "users2", value: "http://new.test" }]);
  expect([named.diagnostics, unwrap(named).subgraphs[2].url]).toEqual([[], "http://new.test"]);
});

it("keeps credentials out of the artifact", async () => {
  const swapped = await swap([["users", "a.graphql"]], [{ name: "users", value: "http://me:hunter2@a.test" }]);
  expect(swapped.diagnostics.map(({ message }) => message)).toEqual([
    "The --routing-url of users must not hold a user name or password.",
  ]);
});

it("says why plain supergraph SDL takes no swap", async () => {
  const swapped = await swap([["users", "a.graphql"]], undefined, createArtifact(released.supergraphSdl, []));
  expect(swapped).toMatchObject({ ok: false, diagnostics: [{ code: "BASE_WITHOUT_SUBGRAPHS" }] });
});
