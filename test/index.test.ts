import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import * as api from "../src/index.js";
import { graphweld, repositoryRoot } from "./support/cli.js";
import { scratchFolder } from "./support/folder.js";
import { configWith, placesOf, SDL, unwrap } from "./support/inputs.js";

const files = { "subgraphs.yaml": configWith("file: a.graphql"), "a.graphql": SDL };

it("composes what the command does, writes nothing, and gives a value that can be saved as JSON", async () => {
  const cwd = scratchFolder(files);
  const artifact = unwrap(await api.compose({ config: join(cwd, "subgraphs.yaml") }));
  expect(readdirSync(cwd).sort()).toEqual(["a.graphql", "subgraphs.yaml"]);

  await graphweld(["compose"], { cwd });
  writeFileSync(join(cwd, "saved.json"), JSON.stringify(artifact));
  for (const file of ["supergraph.json", "saved.json"]) {
    expect(unwrap(await api.readArtifact(join(cwd, file)))).toEqual(artifact);
  }
});

it("expands the environment that it is given, and returns faults and warnings as diagnostics", async () => {
  const cwd = scratchFolder({
    ...files,
    "subgraphs.yaml": `federation_version: =2.3.0\n${configWith("file: ${env.A}")}`,
  });
  const config = join(cwd, "subgraphs.yaml");
  const unset = await api.compose({ config, env: {} });
  expect([unset.ok, ...placesOf(unset)]).toEqual([false, "CONFIG_VARIABLE_UNSET subgraphs.yaml:6:13"]);
  const set = await api.compose({ config, env: { A: "a.graphql" } });
  expect([set.ok, ...placesOf(set)]).toEqual([true, "FEDERATION_VERSION_DIFFERS subgraphs.yaml:1:21"]);
});

it("loads none of Apollo's packages until compose is called", () => {
  const program = `
    import { createRequire } from "node:module";
    const loaded = () => Object.keys(createRequire(import.meta.url).cache).some((path) => path.includes("@apollo"));
    const { compose, Gateway } = await import("graphweld");
    new Gateway({ supergraphSdl: "" });
    console.log(JSON.stringify([loaded(), (await compose()).ok, loaded()]));`;
  const printed = execFileSync(process.execPath, ["--input-type=module", "--eval", program], { cwd: repositoryRoot });
  expect(JSON.parse(String(printed))).toEqual([false, true, true]);
});

it("documents every export", () => {
  const page = readFileSync(join(repositoryRoot, "docs/api.md"), "utf8");
  const documented = [...page.matchAll(/^\| `(?:new )?(\w+)\(/gm)].map(([, name]) => name);
  expect(documented.sort()).toEqual(Object.keys(api).sort());
});
