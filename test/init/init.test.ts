import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { parse } from "yaml";
import { serializeArtifact } from "../../src/artifact/artifact.js";
import { composeProject } from "../../src/compose/compose.js";
import { compose } from "../../src/compose/compose-config.js";
import { init } from "../../src/init/init.js";
import { installGraphweld, runInJob } from "../support/ci.js";
import { graphweld, repositoryRoot } from "../support/cli.js";
import { scratchFolder } from "../support/folder.js";
import { gitRepository } from "../support/git.js";
import { startPlainService } from "../support/plain-service.js";
import { startSubgraph } from "../support/subgraph.js";

const link = `extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: ["@key", "@inaccessible", "@tag", "@authenticated"])\n`;
const users = `${link}type Query { me: User } type User @key(fields: "id") { id: ID! name: String }`;
const orders = `${link}type Query { orders: [User] } type User @key(fields: "id") { id: ID! total: Int }`;

const run = (cwd, sources = [], options = {}) => init({ cwd, sources, config: "subgraphs.yaml", ...options });
const read = (cwd, file = "subgraphs.yaml") => readFileSync(join(cwd, file), "utf8");
const codesOf = ({ diagnostics }) => diagnostics.map(({ code }) => code);

async function composed(cwd, env = {}) {
  const outcome = await compose({ config: join(cwd, "subgraphs.yaml"), env });
  expect(outcome.diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  return outcome.value;
}

function artifactOf(subgraphs) {
  const inputs = Object.entries(subgraphs).map(([name, text]) => ({
    name,
    url: "http://localhost:1/${env.X}",
    sources: [{ file: name, text }],
  }));
  const outcome = composeProject({ subgraphs: inputs });
  if (!outcome.ok) throw new Error(outcome.diagnostics[0].message);
  return outcome.value;
}

it.each([
  [
    "a folder each, among files that are no subgraphs",
    {
      "services/users/src/schema.graphql": users,
      "services/users/dist/schema.graphql": users,
      "services/vendor/schema.graphqls": orders,
      "node_modules/a/schema.graphql": "type Query { a: Int }",
      "web/me.graphql": "query { me { id } }",
      "web/schema.graphql": "type Query { me: User orders: [User] } type User { id: ID! }",
      "supergraph.graphql": artifactOf({ users }).supergraphSdl,
    },
    { users: "./services/users/src/schema.graphql", vendor: "./services/vendor/schema.graphqls" },
  ],
  [
    "a file each, with shared types",
    { "schemas/a.graphql": "type Query { a: Day }", "schemas/b.gql": "type Query { b: Int }", "day.gql": "scalar Day" },
    { a: ["./day.gql", "./schemas/a.graphql"], b: "./schemas/b.gql" },
  ],
  [
    "several files of one service",
    {
      "users/package.json": "{}",
      "users/src/graphql/user.graphql": users,
      "users/src/graphql/more/team.graphql": "extend type Query { team: [User] }",
      "orders/schema.graphql": orders,
      "orders/stats.graphql": "extend type Query { count: Int }",
      "orders/query.graphql": "{ count }",
    },
    { orders: ["./orders/schema.graphql", "./orders/stats.graphql"], users: "./users/src/graphql/**/*.graphql" },
  ],
  [
    "names that YAML, globs and references would read",
    { "${env.A}: #[x]/schema.graphql": users, "!007/schema.graphql": orders },
    { "007": "./!007/schema.graphql", "env-A-x": "./$${env.A}: #[x]/schema.graphql" },
  ],
  [
    "folders of one name",
    { "eu/api/schema.graphql": users, "eu/api/go.mod": "", "us/api/schema.graphql": orders, "us/api/go.mod": "" },
    { "eu-api": "./eu/api/schema.graphql", "us-api": "./us/api/schema.graphql" },
  ],
])("finds %s", async (_, files, expected) => {
  const cwd = scratchFolder(files);
  expect(await run(cwd)).toMatchObject({ ok: true, diagnostics: [] });
  const entries = Object.entries(parse(read(cwd)).subgraphs);
  expect(Object.fromEntries(entries.map(([name, { schema }]) => [name, schema.file]))).toEqual(expected);
  expect((await composed(cwd)).subgraphs.map(({ name }) => name)).toEqual(Object.keys(expected));
});

it("skips what git ignores, and keeps a schema with a typing mistake", async () => {
  const { cwd } = gitRepository({ ".gitignore": "gen", "gen/a.graphql": users, "b/schema.graphql": "type Query {" });
  expect(await run(cwd)).toMatchObject({
    value: { subgraphs: ["b"], skipped: [{ file: "gen/a.graphql", reason: "ignored by git" }] },
    diagnostics: [{ message: expect.stringContaining("does not compose yet") }],
  });
});

it("moves a Rover config's paths, and expands nothing", async () => {
  const cwd = scratchFolder({
    "graph/users.graphql": users,
    "graph/url": "http://localhost:7/hidden",
    "graph/supergraph.yaml": `# ours\nx-file: &file users.graphql\nsubgraphs:\n  007:\n    routing_url: \${file.url}\n    schema: { file: *file }\n  orders:\n    routing_url: \${env.URL}\n    schema:\n      sdl: ${JSON.stringify(orders)}\n`,
  });
  expect(await run(cwd, ["graph/supergraph.yaml"])).toMatchObject({ ok: true, diagnostics: [] });
  expect(read(cwd)).toMatch(/# ours.*\$\{file\.graph\/url\}.*\$\{env\.URL\}/s);
  expect((await composed(cwd, { URL: "http://localhost:8" })).subgraphs).toMatchObject([
    { name: "007", url: "http://localhost:7/hidden" },
    { name: "orders", url: "http://localhost:8" },
  ]);
});

it("moves only the paths of schemas, whatever else is called file", async () => {
  const cwd = scratchFolder({
    "graph/a.graphql": "type Query { doc(file: ID!): Doc }",
    "graph/b.graphql": "type Doc { path: ID! }",
    "graph/old.yaml": `x-headers: &headers { file: plain }
x-schema: &schema { file: [a.graphql, b.graphql] }
subgraphs:
  docs:
    schema: { <<: *schema, introspection_headers: *headers }
    adapt: { entities: { Doc: { key: path, query: doc, arguments: { file: path } } } }`,
  });
  await run(cwd, ["graph/old.yaml"]);
  expect(parse(read(cwd))["x-headers"]).toEqual({ file: "plain" });
  expect((await composed(cwd)).version).toBe((await compose({ config: join(cwd, "graph/old.yaml") })).value.version);
});

it("writes an artifact's subgraphs inside the folder, and they compose to the same version", async () => {
  const artifact = artifactOf({ "a/../../../b": users, "A: #b": orders });
  const cwd = scratchFolder({ "old.json": serializeArtifact(artifact) });
  expect((await run(cwd, ["old.json"])).diagnostics).toEqual([]);
  expect(readdirSync(join(cwd, "subgraphs"))).toEqual(["A-b.graphql", "a-b-2.graphql"]);
  expect((await composed(cwd)).version).toBe(artifact.version);
});

it("keeps a plain service plain, and a contract cut", async () => {
  const library = await startPlainService("type Query { book(isbn: ID!): Book } type Book { isbn: ID! title: String }");
  const config = (url) => `subgraphs:
  users: { routing_url: "http://127.0.0.1:1/", schema: { file: users.graphql } }
  library:
    routing_url: "${url}"
    schema: { file: library.graphql }
    adapt: { prefix: L_, entities: { Book: { key: isbn, query: book } } }
contracts: { public: { exclude: internal } }`;
  async function released(url) {
    const cwd = scratchFolder({
      "subgraphs.yaml": config(url),
      "users.graphql": `${users} extend type User { email: String @tag(name: "internal") }`,
      "library.graphql": library.sdl,
    });
    await graphweld(["compose"], { cwd });
    return read(cwd, "supergraph.public.json");
  }

  const old = await released(library.url);
  const cwd = scratchFolder({ "old.json": old });
  expect(codesOf(await run(cwd, ["old.json"]))).toEqual(["INIT_NEEDS_EDIT"]);
  await graphweld(["compose"], { cwd });
  expect(read(cwd, "supergraph.public.json")).toBe(old);

  const offline = scratchFolder({ "old.json": await released("") });
  expect((await run(offline, ["old.json"])).diagnostics).toMatchObject([
    { help: expect.stringContaining("subgraphs/library.graphql") },
  ]);
  expect(readdirSync(join(offline, "subgraphs"))).toEqual(["users.graphql"]);
});

it("rebuilds subgraphs from supergraph SDL, with what was hidden and protected", async () => {
  const more = `type Mutation { "Says hi." hi(old: Int @deprecated): Int @authenticated @tag(name: "a") secret: Int @inaccessible }`;
  const cwd = scratchFolder({ "old.graphql": artifactOf({ users: users + more, orders }).supergraphSdl });
  await run(cwd, ["old.graphql"]);
  const { supergraphSdl } = await composed(cwd);
  for (const kept of [/Says hi/, /old: Int @deprecated/, /hi\(.*@authenticated/, /hi\(.*@tag/, /secret.*@inaccessible/])
    expect(supergraphSdl).toMatch(kept);
});

it("rebuilds the shop", async () => {
  const cwd = scratchFolder({ "shop.graphql": (await composed(repositoryRoot)).supergraphSdl });
  await run(cwd, ["shop.graphql"]);
  expect((await composed(cwd)).subgraphs).toHaveLength(4);
});

it("lists running subgraphs", async () => {
  const [cwd, url] = [scratchFolder(), `${(await startSubgraph(users)).url}?a=b`];
  await run(cwd, [`true=${url}`]);
  expect((await composed(cwd)).subgraphs).toMatchObject([{ name: "true", url }]);
});

it.each([
  [[], "INIT_NOTHING_FOUND"],
  [["a=http://me:hunter2@localhost"], "USAGE"],
  [["a=http://localhost", "a=http://localhost"], "USAGE"],
  [["a\nb=http://localhost"], "CONFIG_INVALID"],
  [["rover.yaml"], "CONFIG_INVALID"],
  [["missing.json"], "FILE_NOT_FOUND"],
])("refuses %j, and writes nothing", async (sources, code) => {
  const cwd = scratchFolder({ "rover.yaml": "subgraphs: { a: { schema: { graphref: a@b, subgraph: a } } }" });
  const outcome = await run(cwd, sources);
  expect(codesOf(outcome)).toEqual([code]);
  expect(JSON.stringify(outcome)).not.toContain("hunter2");
  expect(readdirSync(cwd)).toEqual(["rover.yaml"]);
});

it("writes nothing when one target exists, or lies behind a link to elsewhere", async () => {
  const cwd = scratchFolder({ "users.graphql": users, ".gitlab-ci.yml": "mine" });
  symlinkSync(scratchFolder(), join(cwd, ".github"));
  expect(codesOf(await run(cwd, [], { ci: "gitlab" }))).toEqual(["INIT_TARGET_EXISTS"]);
  expect(codesOf(await run(cwd, [], { ci: "github" }))).toEqual(["FILE_UNWRITABLE"]);
  expect([existsSync(join(cwd, "subgraphs.yaml")), read(cwd, ".gitlab-ci.yml")]).toEqual([false, "mine"]);
});

it("adds a pipeline to a project that has its config, and leaves that as it is", async () => {
  const config =
    "# Mine.\nsubgraphs:\n  people: { schema: { file: users.graphql }, routing_url: 'http://localhost:1' }\n";
  const cwd = scratchFolder({ "users.graphql": users, "subgraphs.yaml": config });
  expect(codesOf(await run(cwd, []))).toEqual(["INIT_TARGET_EXISTS"]);
  expect(await run(cwd, [], { ci: "github" })).toMatchObject({
    value: { subgraphs: ["people"], written: [expect.stringMatching(/workflows\/graphweld\.yml$/)] },
  });
  expect(read(cwd, "subgraphs.yaml")).toBe(config);
  expect(codesOf(await run(cwd, [], { ci: "github" }))).toEqual(["INIT_TARGET_EXISTS"]);
});

const project = {
  "it's/package.json": JSON.stringify({ devDependencies: { graphweld: "*" } }),
  "it's/pnpm-lock.yaml": "",
  "it's/users.graphql": users,
};

it("fits GitHub's workflow to a project in a subfolder", async () => {
  const { cwd } = gitRepository(project);
  expect(await run(join(cwd, "it's"), [], { ci: "github" })).toMatchObject({ ok: true, diagnostics: [] });
  expect(parse(read(cwd, ".github/workflows/graphweld.yml")).jobs.check.steps.slice(2)).toEqual([
    { run: "corepack enable && pnpm install --frozen-lockfile", "working-directory": "it's" },
    {
      uses: "./it's/node_modules/graphweld/ci/github",
      with: { config: "it's/subgraphs.yaml", graphweld: "it's/node_modules/.bin/graphweld" },
    },
  ]);
});

it("prints the next command, and writes a GitLab job that passes on the change that adds it", async () => {
  const { cwd } = gitRepository(project);
  const folder = installGraphweld(join(cwd, "it's"));
  expect(await graphweld(["init", "--ci", "gitlab"], { cwd: folder })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("Next: graphweld dev\n"),
  });
  const [, schema] = /^# yaml-language-server: \$schema=\.\/node_modules\/graphweld\/(.*)/.exec(read(folder));
  expect(existsSync(join(repositoryRoot, schema))).toBe(true);
  const { script } = parse(read(cwd, ".gitlab-ci.yml"))["graphweld-check"];
  expect(await runInJob("sh", ["-ec", script.join("\n")], cwd, { CI_PROJECT_DIR: cwd })).toMatchObject({ status: 0 });
  expect(existsSync(join(cwd, "graphweld-quality.json"))).toBe(true);
});
