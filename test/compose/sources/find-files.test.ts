import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { loadProject } from "../../../src/compose/config/load-project.js";
import { scratchFolder, writeFiles } from "../../support/folder.js";
import { configWith, placesOf, unwrap } from "../../support/inputs.js";

const decomposed = "café/thé.graphql".normalize("NFD");
const names = [
  "a.graphql",
  "my schemas/b (1).graphql",
  "app/[id]/(shop)/c.graphql",
  "app/i/shop/d.graphql",
  "app/node_modules/lib/e.graphql",
  "app/.#f.graphql",
  decomposed,
];

/** The project's own folder looks like a pattern too. Each file holds its name. */
function find(file: string | string[]) {
  const folder = join(scratchFolder(), "[work] {a,b} (1)");
  writeFiles(folder, Object.fromEntries(names.map((name) => [name, name])));
  writeFiles(folder, { "subgraphs.yaml": configWith(`file: ${JSON.stringify(file)}`) });
  symlinkSync("a.graphql", join(folder, "link.graphql"));
  symlinkSync("..", join(folder, "app/i/up"));
  return loadProject(join(folder, "subgraphs.yaml"));
}

it.each([
  ["./a.graphql", [names[0]]],
  [".\\my schemas\\b (1).graphql", [names[1]]],
  ["my schemas\\*.graphql", [names[1]]],
  ["*/* (1).graphql", [names[1]]],
  ["app/[id]/(shop)/c.graphql", [names[2]]],
  ["app/[id]/**/*.graphql", [names[2]]],
  ["app/**/*.{graphql,gql}", [names[2], names[3]]],
  ["app/*/shop/../shop/d.graphql", [names[3]]],
  ["app/node_modules/lib/*.graphql", [names[4]]],
  ["café/thé.graphql".normalize("NFC"), [decomposed]],
  ["caf*/thé.*".normalize("NFC"), [decomposed]],
  [["*.graphql", "a.graphql", "app/../link.graphql"], [names[0]]],
  [["!app/i/shop/**", "app/**/*.graphql", "!gone.graphql"], [names[2]]],
])("finds %j", async (file, expected) => {
  expect(unwrap(await find(file)).subgraphs[0].sources.map(({ text }) => text)).toEqual(expected);
});

it.each([
  ["a.grapqhl", "FILE_NOT_FOUND subgraphs.yaml:5:13", /Did you mean .*\/a.graphql\?/],
  ["A.graphql.", "FILE_NOT_FOUND subgraphs.yaml:5:13", /Did you mean .*\/a.graphql\?/],
  ["app/", "FILE_UNREADABLE subgraphs.yaml:5:13", /"app\/\*\*\/\*.graphql"/],
  [["a.graphql", "app/*.gql"], "GLOB_NO_MATCH subgraphs.yaml:5:26", /relative to/],
  [["!a.graphql"], "GLOB_NO_MATCH subgraphs.yaml:5:14", /Add a path/],
])("explains why %j gives nothing", async (file, place, help) => {
  const outcome = await find(file);
  expect(placesOf(outcome)).toEqual([place]);
  expect(outcome.diagnostics[0].help).toMatch(help);
});
