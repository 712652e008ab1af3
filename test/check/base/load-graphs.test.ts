import { existsSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { serializeArtifact } from "../../../src/artifact/artifact.js";
import { loadGraphs, readGraph } from "../../../src/check/base/load-graphs.js";
import { findChanges } from "../../../src/check/changes/find-changes.js";
import { scratchFolder } from "../../support/folder.js";
import { gitRepository, repositoryAt } from "../../support/git.js";
import { artifactOf, projectFiles } from "../../support/graph.js";
import { httpServer, serviceAnswer, unwrap } from "../../support/inputs.js";

const graph = { users: "type Query { name: String, age: Int }", orders: "type Query { total: Int }" };
const dropAge = { "users.graphql": "type Query { name: String }" };
const REMOVED = ["FIELD_REMOVED Query.age"];

/** A config in which `orders` has this `schema`. */
const ordersFrom = (schema: string, url = "http://orders.test") => ({
  "subgraphs.yaml": `subgraphs:
  users: { routing_url: "http://users.test", schema: { file: users.graphql } }
  orders: { routing_url: "${url}", schema: { ${schema} } }\n`,
  "users.graphql": graph.users,
});

function enter(cwd: string) {
  const before = process.cwd();
  process.chdir(cwd);
  onTestFinished(() => process.chdir(before));
}

async function compare({ cwd }, base = "main", config = "subgraphs.yaml") {
  enter(cwd);
  const outcome = await loadGraphs({ config, base });
  const { base: old, head, about } = outcome.ok ? outcome.value : ({} as never);
  return {
    about,
    changes: old && findChanges(old, head).map(({ code, coordinate }) => `${code} ${coordinate}`),
    notes: outcome.diagnostics.map(({ severity, code }) => `${severity} ${code}`),
    text: outcome.diagnostics.map(({ message, help }) => `${message} ${help}`).join("\n"),
  };
}

describe("finding the base", () => {
  it("works in a linked worktree, and through a link to it", async () => {
    const repository = gitRepository(projectFiles(graph));
    const outside = scratchFolder();
    repository.git("worktree", "add", "--quiet", join(outside, "tree"));
    symlinkSync("tree", join(outside, "link"));
    repositoryAt(join(outside, "tree")).commit(dropAge);
    expect(await compare({ cwd: outside }, "main", "link/subgraphs.yaml")).toMatchObject({
      changes: REMOVED,
      notes: [],
    });
  });

  it("does not blame a merge in progress for what it brings in", async () => {
    const repository = gitRepository(projectFiles(graph));
    repository.commit(dropAge);
    repository.git("switch", "--quiet", "--create", "feature", "HEAD~1");
    repository.commit({ "notes.txt": "" });
    repository.git("merge", "--quiet", "--no-commit", "main");
    expect(await compare(repository)).toMatchObject({ changes: [], about: { isMergeBase: false } });
  });

  it("prefers a file to a ref, but not a folder, and not after git:", async () => {
    const repository = gitRepository(projectFiles(graph));
    repository.git("tag", "--annotate", "--message=Release", "docs");
    repository.write({ main: serializeArtifact(artifactOf(graph)), "docs/a.txt": "" });
    const kinds = [];
    for (const base of ["main", "git:main", "docs"]) kinds.push((await compare(repository, base)).about.kind);
    expect(kinds).toEqual(["artifact", "commit", "commit"]);
  });

  it.each([
    ["mian", "BASE_NOT_FOUND", "Did you mean main?"],
    ["git:--output=made", "BASE_NOT_FOUND", "is not a commit"],
    ["^main", "BASE_NOT_FOUND", "is not a commit"],
    ["main:users.graphql~", "BASE_NOT_FOUND", "is not a commit"],
    ["released.json", "FILE_NOT_FOUND", "released.json does not exist"],
    ["", "USAGE", "is empty"],
  ])("refuses %j", async (base, code, text) => {
    const repository = gitRepository(projectFiles(graph));
    expect(await compare(repository, base)).toMatchObject({
      notes: [`error ${code}`],
      text: expect.stringContaining(text),
    });
    expect(existsSync("made")).toBe(false);
  });

  it("says when there is no repository", async () => {
    const { notes, text } = await compare({ cwd: scratchFolder(projectFiles(graph)) });
    expect([notes, text]).toEqual([["error GIT_UNAVAILABLE"], expect.stringContaining("is not in a git repository")]);
  });

  it.each([
    ["origin/main", ["--no-single-branch"], "git fetch --unshallow origin"],
    ["HEAD~1", [], "git fetch --unshallow origin"],
    ["main", [], "git fetch --unshallow origin main:main"],
    ["v1.0", [], "git fetch --unshallow origin tag v1.0"],
  ])("names the fetch that gives a shallow clone %s", async (base, flags, command) => {
    const origin = gitRepository(projectFiles(graph));
    origin.git("tag", "--annotate", "--message=Release", "v1.0");
    origin.commit({ "notes.txt": "" });
    origin.git("switch", "--quiet", "--create", "feature", "HEAD~1");
    origin.commit(dropAge);
    const clone = origin.clone("--depth=1", "--branch=feature", ...flags);
    const { notes, text } = await compare(clone, base);
    expect([notes, text.split("run: ")[1]]).toEqual([["error BASE_NOT_FETCHED"], command]);
    clone.git(...command.split(" ").slice(1));
    expect((await compare(clone, base)).changes).toEqual(REMOVED);
  });

  it("says that a remote is missing, and what to give instead", async () => {
    const repository = gitRepository(projectFiles(graph));
    const alone = await compare(repository, "origin/main");
    expect(alone.notes).toEqual(["error BASE_NOT_FOUND"]);
    expect(alone.text).toMatch(/this repository has no remotes\..*Give main instead.*git remote add origin/s);

    const { text } = await compare(repository.clone("--origin=upstream"), "origin/main");
    expect(text).toMatch(/no remote named origin, only upstream\..*Give upstream\/main instead/s);
    expect((await compare(repository, "feature/main")).text).not.toContain("remote");
  });

  it("says that a remote's branch is not fetched, and how to fetch it", async () => {
    const clone = gitRepository(projectFiles(graph)).clone();
    clone.git("update-ref", "-d", "refs/remotes/origin/main");
    clone.write(dropAge);
    const { text } = await compare(clone, "origin/main");
    expect(text).toContain("This clone has not fetched a branch main from origin");
    expect(text).not.toContain("Did you mean");
    clone.git(...text.split("run: git ")[1].split(" "));
    expect((await compare(clone, "origin/main")).changes).toEqual(REMOVED);
  });

  it("takes an unrelated ref as it is", async () => {
    const repository = gitRepository(projectFiles(graph));
    repository.git("checkout", "--quiet", "--orphan", "fresh");
    repository.commit(dropAge);
    expect(await compare(repository)).toMatchObject({ changes: REMOVED, notes: ["warning BASE_UNRELATED"] });
  });

  it("fails, and does not pass, when git has lost a file", async () => {
    const repository = gitRepository(projectFiles(graph));
    const id = repository.git("rev-parse", "HEAD:users.graphql");
    rmSync(join(repository.cwd, ".git/objects", id.slice(0, 2), id.slice(2)));
    expect((await compare(repository)).notes).toEqual(["error GIT_UNAVAILABLE"]);
  });
});

describe("reading its config", () => {
  it("follows a config that was moved and renamed with its schemas", async () => {
    const other = "subgraphs: { billing: { schema: { file: billing.graphql } } }";
    const repository = gitRepository({ ...projectFiles(graph), "other.yaml": other });
    const { "subgraphs.yaml": config } = projectFiles(graph);
    repository.commit({
      ...{ "subgraphs.yaml": null, "other.yaml": null, "users.graphql": null, "orders.graphql": null },
      "api/graph.yml": config,
      "api/users.graphql": dropAge["users.graphql"],
      "api/orders.graphql": graph.orders,
    });
    expect(await compare(repository, "HEAD~1", "api/graph.yml")).toMatchObject({ changes: REMOVED, notes: [] });
  });

  it.each([
    [{}, "BASE_WITHOUT_CONFIG"],
    [{ "subgraphs.yaml": "subgraphs: [" }, "BASE_DOES_NOT_COMPOSE"],
    [{ "subgraphs.yaml": projectFiles(graph)["subgraphs.yaml"] }, "BASE_DOES_NOT_COMPOSE"],
    [projectFiles({ ...graph, users: "type Query {" }), "BASE_DOES_NOT_COMPOSE"],
  ])("lets a check through, but not a diff, on base %#", async (files, code) => {
    const repository = gitRepository(files);
    repository.commit(projectFiles(graph));
    expect(await compare(repository, "HEAD~1")).toMatchObject({ changes: undefined, notes: [`warning ${code}`] });
    expect(await readGraph("HEAD~1")).toMatchObject({ ok: false, diagnostics: [{ code, severity: "error" }] });
  });

  it.each(["http://orders:${env.GRAPHWELD_TEST_UNSET}/", "${file.secret.txt}"])("does without %s", async (url) => {
    const repository = gitRepository({ ...ordersFrom("file: o.graphql", url), "o.graphql": graph.orders });
    repository.write({ ...ordersFrom("file: o.graphql"), ...dropAge, "secret.txt": "http://secret.test" });
    expect(await compare(repository)).toMatchObject({ changes: REMOVED, notes: ["info BASE_URL_UNKNOWN"] });
  });

  it("marks each place with the commit", async () => {
    const repository = gitRepository(ordersFrom(`sdl: "${graph.orders}"`));
    enter(repository.cwd);
    const { index } = unwrap(await readGraph("main")).graph;
    const place = {
      file: "subgraphs.yaml",
      line: 3,
      revision: { kind: "commit", id: repository.git("rev-parse", "HEAD") },
    };
    expect([index.subgraphs[0].declaredAt, index.locate(index.all("Query.total")[0].node)]).toMatchObject([
      place,
      place,
    ]);
  });
});

describe("a schema that git does not hold", () => {
  async function expectNoPast(repository, reason: string) {
    repository.write(dropAge);
    const { changes, notes, text } = await compare(repository);
    expect({ changes, notes }).toEqual({ changes: REMOVED, notes: ["warning BASE_WITHOUT_PAST"] });
    expect(text).toContain(reason);
    expect(text).toContain("artifact as the base");
  }

  it("is fetched from the present URL alone", async () => {
    const asked = [];
    const url = await httpServer((request, response) => {
      asked.push(request.url);
      response.end(serviceAnswer(graph.orders));
    });
    const headers = 'introspection_headers: { a: "${env.GRAPHWELD_TEST_UNSET}" }';
    const repository = gitRepository(ordersFrom(`subgraph_url: "${url}/old", ${headers}`));
    repository.write(ordersFrom(`subgraph_url: "${url}"`));
    await expectNoPast(repository, "given only by URL");
    expect(asked).toEqual(["/graphql"]);
  });

  it("is untracked", async () => {
    const repository = gitRepository(ordersFrom("file: o.graphql"));
    repository.write({ "o.graphql": graph.orders });
    await expectNoPast(repository, "o.graphql is not tracked");
  });

  it("is ignored, beside tracked files", async () => {
    const files = { "o/a.graphql": "type Query { total: Money }", "o/made.graphql": "scalar Money" };
    const repository = gitRepository({ ...ordersFrom('file: "o/*.graphql"'), ...files, ".gitignore": "made.*" });
    await expectNoPast(repository, "o/made.graphql is ignored");
    const { graph: past } = unwrap(await readGraph("main"));
    expect(past.api.getType("Money")).toBeDefined();
  });

  it("is new, and not without a past, when a glob finds it beside tracked files", async () => {
    const repository = gitRepository({ ...ordersFrom('file: "o/*.graphql"'), "o/a.graphql": graph.orders });
    repository.write({ "o/b.graphql": "extend type Query { count: Int }" });
    expect(await compare(repository)).toMatchObject({ changes: ["FIELD_ADDED Query.count"], notes: [] });
  });

  it("is in Git LFS", async () => {
    const pointer = `version https://git-lfs.github.com/spec/v1\noid sha256:${"0".repeat(64)}\nsize 25\n`;
    const repository = gitRepository({ ...ordersFrom("file: o.graphql"), "o.graphql": pointer });
    repository.write({ "o.graphql": graph.orders });
    await expectNoPast(repository, "Git LFS");
  });

  it("is in a submodule", async () => {
    const repository = gitRepository(ordersFrom('file: "o/*.graphql"'));
    const inner = gitRepository({ "a.graphql": graph.orders });
    repository.git("-c", "protocol.file.allow=always", "submodule", "add", "--quiet", inner.cwd, "o");
    repository.commit();
    await expectNoPast(repository, "o/a.graphql is in a submodule");
  });

  it("is outside the repository", async () => {
    const repository = gitRepository(ordersFrom('file: "o*.graphql"'));
    symlinkSync(join(scratchFolder({ "a.graphql": graph.orders }), "a.graphql"), join(repository.cwd, "o.graphql"));
    repository.commit();
    await expectNoPast(repository, "is outside the repository");
  });
});

describe("plain supergraph SDL", () => {
  const { supergraphSdl } = artifactOf(graph);

  it("is compared, and the subgraph that changed is found", async () => {
    enter(scratchFolder({ ...projectFiles(graph), ...dropAge, "old.graphql": supergraphSdl }));
    const { base, head } = unwrap(await loadGraphs({ config: "subgraphs.yaml", base: "old.graphql" }));
    expect(findChanges(base, head)).toMatchObject([{ code: "FIELD_REMOVED", locations: [{ file: "users.graphql" }] }]);
  });

  it("is validated", async () => {
    enter(scratchFolder({ "old.graphql": supergraphSdl.replace("age: Int", "age: Missing") }));
    expect(await readGraph("old.graphql")).toMatchObject({ ok: false, diagnostics: [{ code: "SUPERGRAPH_INVALID" }] });
  });
});
