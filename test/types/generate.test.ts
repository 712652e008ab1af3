import { spawnSync } from "node:child_process";
import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { composeProject } from "../../src/compose/compose.js";
import { generateTypes, writeTypes } from "../../src/types/generate.js";
import { graphweld, repositoryRoot } from "../support/cli.js";
import { scratchFolder } from "../support/folder.js";

const text = `type Query { user(id: ID!): User } enum Role { ADMIN GUEST } scalar Date
  "Ends a */ comment" type User @key(fields: "id") { id: ID! role: Role! born: Date }`;
const artifact = composeProject({ subgraphs: [{ name: "a", url: "", sources: [{ file: "a.graphql", text }] }] }).value;
const typesFor = (files) =>
  generateTypes({ supergraphSdl: artifact.supergraphSdl, operations: [scratchFolder(files)], project: repositoryRoot });

it("writes types that tsc accepts, and that reject wrong use", async () => {
  const cwd = scratchFolder({
    "supergraph.json": JSON.stringify(artifact),
    "a.graphql": "query GetUser($id: ID!) { user(id: $id) { ...Who } } query Other { user(id: 1) { ...Who born } }",
    "b.graphql": "fragment Who on User { id role }",
    "use.ts": `import type { GetUserQuery, GetUserQueryVariables, User } from "./graph.js";
      export const user: User = { id: "1", role: "ADMIN" };
      export const result: GetUserQuery = { user: { id: "1", role: "GUEST" } };
      export const variables: GetUserQueryVariables = {};`,
  });
  symlinkSync(join(repositoryRoot, "node_modules"), join(cwd, "node_modules"));
  const run = await graphweld(["types", "--operations", "*.graphql", "--out", "graph.ts"], { cwd });
  expect(run.stdout + run.stderr).toContain("to graph.ts");
  const tsc = join(repositoryRoot, "node_modules/typescript/bin/tsc");
  const { stdout } = spawnSync(process.execPath, [tsc, "--strict", "--noEmit", "--lib", "es2022", "use.ts"], {
    cwd,
    encoding: "utf8",
  });
  expect(stdout.match(/^\S+\(\d+/gm)).toEqual(["use.ts(4"]);
});

it("names the missing packages and the command that installs them", async () => {
  const cwd = scratchFolder({ "supergraph.json": JSON.stringify(artifact) });
  const { status, stderr } = await graphweld(["types"], { cwd, env: { NODE_PATH: "" } });
  expect(status).toBe(2);
  expect(stderr).toContain("npm install --save-dev @graphql-codegen/core@5 @graphql-codegen/typescript@5");
});

it.each([
  ["OPERATION_INVALID", "query A {\n nope }"],
  ["OPERATION_INVALID", "query A {\n user(id: $id) { id } }"],
  ["OPERATION_UNREADABLE", "query A {\n ...Absent }"],
  ["TYPES_NAME_CLASH", "query A { __typename }\nquery A { user(id: 1) { id } }"],
])("reports %s at its place in %j", async (code, operation) => {
  const { ok, diagnostics } = await typesFor({ "a.graphql": operation });
  expect([ok, ...diagnostics.map((each) => [each.code, each.locations.at(-1).line])]).toEqual([false, [code, 2]]);
});

it("keeps the spelling of names that PascalCase would merge", async () => {
  const { value } = await typesFor({ "a.graphql": "query me { __typename } query Me { __typename }" });
  expect(value.match(/(?<=type )meQuery\b/gi)).toEqual(["meQuery", "MeQuery"]);
});

it("does not overwrite a file that it did not write", async () => {
  const path = join(scratchFolder({ "mine.ts": "mine" }), "mine.ts");
  expect((await writeTypes(path, "new")).diagnostics[0].code).toBe("TYPES_WOULD_OVERWRITE");
  expect(readFileSync(path, "utf8")).toBe("mine");
});
