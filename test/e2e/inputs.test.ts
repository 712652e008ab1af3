import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { bin, graphweld, graphweldJson, startGraphweld } from "../support/cli.js";
import { scratchFolder, writeFiles } from "../support/folder.js";
import { configWith, httpServer, placesOf, SDL, serviceAnswer } from "../support/inputs.js";

const config = configWith("file: a.graphql");
const artifactIn = (folder: string) => readFileSync(join(folder, "supergraph.json"), "utf8");
const asPowerShell = (text: string) => Buffer.from(`\ufeff${text.trimEnd().replaceAll("\n", "\r\n")}`, "utf16le");

it("writes the same artifact from clean files, Windows files, a pipe and a running subgraph", async () => {
  const sdl = '"""\nCafé ☕\nopen\n"""\ntype Query {\n  a: Int\n}\n';
  const clean = scratchFolder({ "subgraphs.yaml": config, "a.graphql": sdl });
  const windows = scratchFolder({
    "subgraphs.yaml": asPowerShell(configWith("file: .\\mes schémas\\a.graphql")),
    "mes schémas/a.graphql": asPowerShell(sdl),
  });
  const url = await httpServer((_request, response) => response.end(serviceAnswer(sdl)));
  const fetched = scratchFolder({ "subgraphs.yaml": configWith(`subgraph_url: ${url}`) });
  const piped = scratchFolder({ "a.graphql": sdl });

  await Promise.all([clean, windows, fetched].map((cwd) => graphweld(["compose"], { cwd })));
  execFileSync(process.execPath, [bin, "compose", "--config", "/dev/stdin"], { cwd: piped, input: config });
  expect(artifactIn(clean)).toContain("Café ☕");
  expect([windows, fetched, piped].map(artifactIn)).toEqual(Array(3).fill(artifactIn(clean)));
});

it.each([
  [1, "MERGE_CONFLICT a.graphql:1:1", { "subgraphs.yaml": config, "a.graphql": "<<<<<<< HEAD\n" }],
  [2, "CONFIG_UNREADABLE subgraphs.yaml:1:1", { "subgraphs.yaml": `<<<<<<< HEAD\n${config}` }],
  [2, "FILE_NOT_FOUND subgraphs.yaml:5:13", { "subgraphs.yaml": config }],
])("exits with %i for %s", async (status, place, files) => {
  const result = await graphweldJson(["compose"], { cwd: scratchFolder(files) });
  expect([result.status, ...placesOf(result)]).toEqual([status, place]);
});

it("shows a config's mistake in a code frame", async () => {
  const cwd = scratchFolder({ "subgraphs.yaml": config.replace("routing_url", "routingUrl") });
  expect(
    (await graphweld(["compose"], { cwd })).stderr,
  ).toBe(`error[CONFIG_UNKNOWN_KEY]: Unknown key "routingUrl" in subgraphs.a.

  subgraphs.yaml:3:5
  3 │     routingUrl: …
    │     ^^^^^^^^^^

  help: Did you mean routing_url?
`);
});

it("refuses to write over an input, by any name", async () => {
  const cwd = scratchFolder({ "subgraphs.yaml": config, "a.graphql": SDL });
  symlinkSync("a.graphql", join(cwd, "link"));
  for (const out of ["link", "./subgraphs.yaml"]) {
    const result = await graphweldJson(["compose", "--out", out], { cwd });
    expect([result.status, ...placesOf(result)]).toEqual([2, "OUTPUT_IS_INPUT"]);
  }
  expect(readFileSync(join(cwd, "a.graphql"), "utf8")).toBe(SDL);
});

it.each(["-", "", "build/"])("refuses --out %j, and writes nothing", async (out) => {
  const cwd = scratchFolder({ "subgraphs.yaml": config, "a.graphql": SDL });
  const result = await graphweldJson(["compose", "--out", out], { cwd });
  expect([result.status, ...placesOf(result)]).toEqual([2, "USAGE"]);
  expect(readdirSync(cwd).sort()).toEqual(["a.graphql", "subgraphs.yaml"]);
});

it("warns that the artifact is JSON when --out has the name of Rover's output", async () => {
  const cwd = scratchFolder({ "subgraphs.yaml": config, "a.graphql": SDL });
  const result = await graphweldJson(["compose", "--out", "supergraph.graphql"], { cwd });
  expect([result.status, ...placesOf(result)]).toEqual([0, "OUTPUT_NOT_SDL"]);
});

it("writes the same artifact with --no-cache", async () => {
  const cwd = scratchFolder({ "subgraphs.yaml": config, "a.graphql": SDL });
  await graphweld(["compose"], { cwd });
  await graphweld(["compose", "--no-cache", "--out", "fresh.json"], { cwd });
  expect(readFileSync(join(cwd, "fresh.json"), "utf8")).toBe(artifactIn(cwd));
});

it("watches: keeps the artifact through an error, recovers, and stops on Ctrl-C", async () => {
  const cwd = scratchFolder({ "subgraphs.yaml": configWith("file: '*.graphql'"), "a.graphql": SDL });
  const { child, output, exited } = startGraphweld(["compose", "--watch", "--format", "json"], { cwd });
  const verdicts = () =>
    output.stdout
      .split("\n")
      .slice(0, -1)
      .map((line) => JSON.parse(line).ok);
  await expect.poll(verdicts).toEqual([true]);
  const first = artifactIn(cwd);

  writeFiles(cwd, { "b.graphql": "type {" });
  await expect.poll(verdicts).toEqual([true, false]);
  expect(artifactIn(cwd)).toBe(first);

  writeFiles(cwd, { "b.graphql": "extend type Query { added: Int }" });
  await expect.poll(verdicts).toEqual([true, false, true]);
  expect(artifactIn(cwd)).toContain("added: Int");

  child.kill("SIGINT");
  expect([await exited, output.stderr]).toEqual([0, ""]);
});
