import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { graphweld, startGraphweld } from "../support/cli.js";
import { scratchFolder, writeFiles } from "../support/folder.js";
import { projectFiles } from "../support/graph.js";

const configWith = (contract) => `subgraphs:
  a:
    routing_url: http://localhost:4001
    schema: { file: a.graphql, introspection_headers: { X-Team: hunter2 } }
contracts:
  public: { ${contract}: internal }
`;
const sdl = `extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@tag"])
type Query { open: Int, closed: Int @tag(name: "internal") }`;
const files = { "subgraphs.yaml": configWith("exclude"), "a.graphql": sdl };

/** An entry that is written again has a new inode. */
function entriesIn(cache) {
  const folder = join(cache, "compose");
  return readdirSync(folder).map((name) => ({
    inode: statSync(join(folder, name)).ino,
    text: readFileSync(join(folder, name), "utf8"),
  }));
}

async function composeIn(cwd, ...flags) {
  const ran = await graphweld(["compose", ...flags], { cwd });
  const artifacts = readdirSync(cwd).filter((name) => name.endsWith(".json"));
  return { ...ran, artifacts: artifacts.map((name) => readFileSync(join(cwd, name), "utf8")) };
}

it("serves another checkout from the cache, holds no header, and sees a changed contract", async () => {
  const cache = scratchFolder();
  const first = await composeIn(scratchFolder(files), "--cache-dir", cache);
  expect([first.status, first.artifacts.length]).toEqual([0, 2]);
  const entries = entriesIn(cache);
  expect(JSON.stringify(entries)).not.toContain("hunter2");

  const cwd = scratchFolder(files);
  expect(await composeIn(cwd, "--cache-dir", cache)).toEqual(first);
  expect(entriesIn(cache)).toEqual(entries);

  writeFiles(cwd, { "subgraphs.yaml": configWith("include") });
  const changed = await composeIn(cwd, "--cache-dir", cache);
  expect(changed.artifacts).not.toEqual(first.artifacts);
  const unused = scratchFolder();
  expect(await composeIn(cwd, "--cache-dir", unused, "--no-cache")).toEqual(changed);
  expect(readdirSync(unused)).toEqual([]);
});

it("repeats a failure from the cache, and goes on when the cache cannot be written", async () => {
  const cache = scratchFolder();
  const cwd = scratchFolder({ ...files, "a.graphql": "type Query { a: Missing }" });
  const first = await composeIn(cwd, "--cache-dir", cache);
  expect([first.status, entriesIn(cache).length]).toEqual([1, 1]);
  expect(await composeIn(cwd, "--cache-dir", cache)).toEqual(first);
  expect(await composeIn(cwd, "--cache-dir", "a.graphql")).toEqual(first);
});

it("watches a big graph: shows a syntax error early, then all errors, and leaves its result in the cache", async () => {
  const cache = scratchFolder();
  const padding = "# padding\n".repeat(10_000);
  const cwd = scratchFolder(projectFiles({ a: `${padding}type Query { a: Missing }`, b: "type {" }));
  const { output } = startGraphweld(["compose", "--watch", "--format", "json", "--cache-dir", cache], { cwd });
  const reports = () =>
    output.stdout
      .split("\n")
      .slice(0, -1)
      .map((line) => JSON.parse(line));
  const faultyFiles = () =>
    reports().map(({ diagnostics }) => diagnostics.map(({ locations }) => locations[0].file).sort());
  await expect.poll(faultyFiles).toEqual([["b.graphql"], ["a.graphql", "b.graphql"]]);
  await expect.poll(() => readdirSync(join(cache, "compose"))).toEqual([expect.stringMatching(/^\w{64}$/)]);

  const entries = entriesIn(cache);
  const once = await graphweld(["compose", "--format", "json", "--cache-dir", cache], { cwd });
  expect([JSON.parse(once.stdout), entriesIn(cache)]).toEqual([reports()[1], entries]);
});
