import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { composeProject } from "../../src/compose/compose.js";
import { generateTypes, writeTypes } from "../../src/types/generate.js";
import { graphweld, graphweldJson, repositoryRoot } from "../support/cli.js";
import { scratchFolder } from "../support/folder.js";

const text = `type Query { user(id: ID!): User } enum Role { ADMIN GUEST } scalar Date
  "Ends a */ comment" type User @key(fields: "id") { id: ID! role: Role! born: Date }`;
const artifact = composeProject({ subgraphs: [{ name: "a", url: "", sources: [{ file: "a.graphql", text }] }] }).value;
const typesFor = (files) =>
  generateTypes({ supergraphSdl: artifact.supergraphSdl, operations: [scratchFolder(files)], project: repositoryRoot });

/** The lines on which tsc finds a fault. */
function faultsIn(cwd, file) {
  const tsc = join(repositoryRoot, "node_modules/typescript/bin/tsc");
  const args = [tsc, "--strict", "--noEmit", "--lib", "es2022", file];
  return spawnSync(process.execPath, args, { cwd, encoding: "utf8" }).stdout.match(/^\S+\(\d+/gm);
}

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
  const run = await graphweld(["types", "--operations", "*.graphql", "--out", "graph.ts"], { cwd });
  expect(run.stdout + run.stderr).toContain("to graph.ts");
  expect(faultsIn(cwd, "use.ts")).toEqual(["use.ts(4"]);
});

it("writes sound types for a graph whose types are named like TypeScript's own", async () => {
  const cwd = scratchFolder({
    "subgraphs.yaml": "subgraphs: { a: { routing_url: http://a.test, schema: { file: a.graphql } } }",
    "a.graphql": `type Query { all: [Array] any: Any } union Any = Record | Omit
      "Not an Array<T>" type Array { a: Int } type Record { a: Int } type Omit { a: Int }`,
    "one.gql": "query One { all { a } any { ... on Omit { a } } }",
    "use.ts": `import type { Array, Query } from "./graph.js";
      export const good: Query = { all: [{ a: 1 } as Array] };
      export const bad: Query = { all: 1 };`,
  });
  await graphweld(["types", "--operations", "one.gql", "--out", "graph.ts"], { cwd });
  expect(readFileSync(join(cwd, "graph.ts"), "utf8")).toContain("Not an Array<T>");
  expect(faultsIn(cwd, "use.ts")).toEqual(["use.ts(3"]);
});

it("says that a deferred field may not have come yet", async () => {
  const { value } = await typesFor({ "a.graphql": 'query A { user(id: 1) { id ... @defer(label: "b") { role } } }' });
  expect(value).toMatch(/type AQuery = .*role: Role.*role\?: never/);
});

it("composes the config, not a stale artifact beside it, and reports a fault at its place", async () => {
  const cwd = scratchFolder({
    "supergraph.json": JSON.stringify(artifact),
    "subgraphs.yaml": "subgraphs: { a: { routing_url: http://a.test, schema: { file: a.graphql } } }",
    "a.graphql": "type Query { fresh: Int }",
    "stale.gql": "query A {\n user(id: 1) { id } }",
  });
  const [fresh, invalid, both] = await Promise.all([
    graphweld(["types"], { cwd }),
    graphweldJson(["types", "--operations", "*.gql"], { cwd }),
    graphweldJson(["types", "--config", "subgraphs.yaml", "--artifact", "supergraph.json"], { cwd }),
  ]);
  expect([fresh.status, fresh.stdout]).toEqual([0, expect.stringContaining("fresh?: Maybe<")]);
  expect(invalid).toMatchObject({
    status: 1,
    diagnostics: [{ code: "OPERATION_INVALID", locations: [{ file: "stale.gql", line: 2 }] }],
  });
  expect(both).toMatchObject({ status: 2, diagnostics: [{ code: "USAGE" }] });
});

/** A copy of the built package with its dependencies, and without its optional peers. */
function installWithoutPeers() {
  const root = scratchFolder();
  for (const name of ["bin", "dist", "package.json"]) {
    cpSync(join(repositoryRoot, name), join(root, name), { recursive: true });
  }
  mkdirSync(join(root, "node_modules"));
  for (const name of readdirSync(join(repositoryRoot, "node_modules"))) {
    if (name === "@graphql-codegen") continue;
    symlinkSync(join(repositoryRoot, "node_modules", name), join(root, "node_modules", name));
  }
  return join(root, "bin/graphweld.js");
}

it("takes the project's packages, and says how to install those that are missing or of another major", () => {
  const bin = installWithoutPeers();
  const typesWith = (install) => {
    const cwd = scratchFolder({ "supergraph.json": JSON.stringify(artifact) });
    install(join(cwd, "node_modules"));
    const env = { ...process.env, NODE_PATH: "" };
    return spawnSync(process.execPath, [bin, "types"], { cwd, env, encoding: "utf8" });
  };
  const missing = typesWith(() => undefined);
  expect(missing.status).toBe(2);
  expect(missing.stderr).toContain("npm install --save-dev @graphql-codegen/core@5 @graphql-codegen/typescript@5");

  const older = typesWith((modules) => {
    for (const name of ["core", "typescript"]) {
      mkdirSync(join(modules, "@graphql-codegen", name), { recursive: true });
      writeFileSync(join(modules, "@graphql-codegen", name, "package.json"), '{ "version": "4.0.0" }');
    }
  });
  expect([older.status, older.stderr]).toEqual([2, expect.stringContaining("core is at 4.0.0")]);

  const present = typesWith((modules) => symlinkSync(join(repositoryRoot, "node_modules"), modules));
  expect([present.status, present.stdout]).toEqual([0, expect.stringContaining("export type User =")]);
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
