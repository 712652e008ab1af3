import { execFileSync } from "node:child_process";
import { chmodSync, existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { serializeArtifact } from "../../src/artifact/artifact.js";
import { graphweld, graphweldJson } from "../support/cli.js";
import { scratchFolder } from "../support/folder.js";
import { gitRepository } from "../support/git.js";
import { artifactOf, projectFiles } from "../support/graph.js";
import { httpServer } from "../support/inputs.js";

const users = "type Query {\n  name: String\n  age: Int\n}\n";
const withoutAge = "type Query {\n  name: String\n}\n";
const graph = { users, orders: "type Query {\n  total: Int\n}\n" };
const verdictsOf = ({ changes }) => changes.map(({ code, coordinate }) => `${code} ${coordinate}`);

it("compares a branch with its merge base, from a subfolder, and points at both sides", async () => {
  const repository = gitRepository(projectFiles(graph));
  const start = repository.git("rev-parse", "HEAD");
  repository.commit({ "orders.graphql": "type Query { total: Int, count: Int }" });
  repository.git("switch", "--quiet", "--detach", start);
  repository.write({ "users.graphql": withoutAge, "app/readme.txt": "" });

  const options = { ...repository, cwd: join(repository.cwd, "app") };
  const report = await graphweldJson(
    ["check", "--base", "main", "--config", "../subgraphs.yaml", "--no-cache"],
    options,
  );
  expect(report).toMatchObject({ status: 1, base: { kind: "commit", name: "main", commit: start, isMergeBase: true } });
  expect(verdictsOf(report)).toEqual(["FIELD_REMOVED Query.age"]);
  expect(report.changes[0].locations).toEqual([
    { subgraph: "users", file: "../users.graphql", line: 1, column: 6 },
    { subgraph: "users", file: "../users.graphql", line: 3, column: 3, revision: { kind: "commit", id: start } },
  ]);
});

it("takes each ref of a diff as it is, and runs nothing that the repository configures", async () => {
  const repository = gitRepository({ ...projectFiles(graph), ".gitattributes": "* filter=trap diff=trap\n" });
  repository.branch("feature");
  repository.commit({ "users.graphql": withoutAge });
  const traps = scratchFolder({ trap: '#!/bin/sh\ntouch "$0.ran"\ncat\n' });
  chmodSync(join(traps, "trap"), 0o755);
  for (const key of ["filter.trap.smudge", "filter.trap.clean", "diff.trap.textconv", "core.fsmonitor"])
    repository.git("config", key, join(traps, "trap"));
  repository.write({
    "new.graphql": "type Query { extra: Int }",
    ...projectFiles({ ...graph, new: "type Query { extra: Int }" }),
  });

  const report = await graphweldJson(["diff", "feature", "git:main"], repository);
  expect([report.status, verdictsOf(report)]).toEqual([0, ["FIELD_ADDED Query.age"]]);
  expect((await graphweld(["check", "--base", "main"], repository)).status).toBe(0);
  expect(existsSync(join(traps, "trap.ran"))).toBe(false);
});

it("gives a shallow clone the fetch after which the check runs", async () => {
  const origin = gitRepository(projectFiles(graph));
  origin.branch("feature");
  origin.commit({ "users.graphql": withoutAge });
  const clone = origin.clone("--depth=1", "--branch=feature");

  const refused = await graphweldJson(["check", "--base", "origin/main"], clone);
  const command = "git fetch --unshallow origin +refs/heads/main:refs/remotes/origin/main";
  expect(refused).toMatchObject({
    status: 2,
    diagnostics: [{ code: "BASE_NOT_FETCHED", help: `To fetch it, run: ${command}` }],
  });
  execFileSync("sh", ["-c", command], { cwd: clone.cwd, env: { ...process.env, ...clone.env }, stdio: "pipe" });
  const report = await graphweldJson(["check", "--base", "origin/main"], clone);
  expect([report.status, verdictsOf(report)]).toEqual([1, ["FIELD_REMOVED Query.age"]]);
});

it("says that git is not installed", async () => {
  const { cwd } = gitRepository(projectFiles(graph));
  const { status, diagnostics } = await graphweldJson(["check", "--base", "main"], { cwd, env: { PATH: cwd } });
  expect([status, diagnostics[0].message]).toEqual([2, expect.stringContaining("git is not installed")]);
});

it("composes a big base on another thread, caches it, and lets through the change that mends it", async () => {
  const padding = `# ${"-".repeat(100)}\n`.repeat(1100);
  const repository = gitRepository(projectFiles({ ...graph, users: users + padding }));
  repository.commit({ "orders.graphql": "type Query { total: Int, age: String }" });
  repository.write({ "orders.graphql": graph.orders, "users.graphql": withoutAge + padding });

  const mended = await graphweldJson(["check", "--base", "HEAD"], repository);
  expect(mended).toMatchObject({ status: 0, changes: [] });
  expect(mended.diagnostics[0]).toMatchObject({ code: "BASE_DOES_NOT_COMPOSE", severity: "warning" });
  const env = { GRAPHWELD_CACHE_DIR: scratchFolder() };
  const sharing = { cwd: repository.cwd, env };
  const compared = await graphweldJson(["check", "--base", "HEAD~1", "--no-cache"], sharing);
  expect([compared.status, verdictsOf(compared)]).toEqual([1, ["FIELD_REMOVED Query.age"]]);

  const cache = join(env.GRAPHWELD_CACHE_DIR, "compose");
  expect(existsSync(cache)).toBe(false);
  await graphweld(["check", "--base", "HEAD~1"], sharing);
  const entries = () => readdirSync(cache).map((name) => statSync(join(cache, name)).ino);
  const written = entries();
  expect(written).toHaveLength(2);
  expect(await graphweldJson(["check", "--base", "HEAD~1"], sharing)).toEqual(compared);
  expect(entries()).toEqual(written);
});

it("swaps one team's SDL into an artifact at a URL, with no config and no git", async () => {
  const released = artifactOf(graph);
  const url = await httpServer((_request, response) => response.end(serializeArtifact(released)));
  const cwd = scratchFolder({ "same.graphql": users, "next/a.graphql": withoutAge });

  const report = await graphweldJson(
    ["check", "--base", `${url}?token=hunter2`, "--subgraph", "users=next/*.graphql"],
    { cwd },
  );
  expect(report).toMatchObject({ status: 1, base: { kind: "artifact", name: url, version: released.version } });
  expect(report.changes).toMatchObject([{ code: "FIELD_REMOVED", locations: [{ file: "next/a.graphql", line: 1 }] }]);

  expect((await graphweld(["compose", "--base", url, "--subgraph", "users=same.graphql"], { cwd })).status).toBe(0);
  expect(readFileSync(join(cwd, "supergraph.json"), "utf8")).toBe(serializeArtifact(released));
  expect((await graphweld(["print", "api", "--artifact", url], { cwd })).stdout).toContain("age: Int");
});

it.each([
  [["--subgraph", "users=a.graphql"], "--subgraph needs an artifact to swap into."],
  [["--base", "a.json"], "--base has no effect without --subgraph."],
  [["--base", "a.json", "--subgraph", "a.graphql"], "Put the subgraph's name first"],
])("refuses compose %j", async (flags, message) => {
  const { status, diagnostics } = await graphweldJson(["compose", ...flags], { cwd: scratchFolder() });
  expect([status, diagnostics[0].message]).toEqual([2, expect.stringContaining(message)]);
});
