import { expect, it } from "vitest";
import { graphweld, graphweldJson } from "../support/cli.js";
import { scratchFolder, writeFiles } from "../support/folder.js";
import { projectFiles } from "../support/graph.js";

const CAMEL = "FIELD_NAMES_SHOULD_BE_CAMEL_CASE";

function projectWith(sdl: string, lint: string) {
  const files = projectFiles({ a: sdl });
  return scratchFolder({ ...files, "subgraphs.yaml": `${files["subgraphs.yaml"]}lint:\n  ${lint}\n` });
}

it("fails lint on an old error, and check only on a new one", async () => {
  const sdl = (more) => `type Query {\r\n  a_b: Int\r\n  c_d: Int # graphweld-ignore ${CAMEL}\r\n${more}}`;
  const cwd = projectWith(sdl(""), `${CAMEL}: error`);
  const [linted] = await Promise.all([graphweldJson(["lint"], { cwd }), graphweld(["compose"], { cwd })]);
  expect(linted).toMatchObject({
    status: 1,
    diagnostics: [{ code: CAMEL, coordinate: "Query.a_b", locations: [{ file: "a.graphql", line: 2, column: 3 }] }],
  });

  writeFiles(cwd, { "a.graphql": sdl("e_f: Int") });
  const checked = await graphweldJson(["check", "--base", "supergraph.json"], { cwd });
  expect(checked).toMatchObject({ status: 1, diagnostics: [{ coordinate: "Query.e_f", severity: "error" }] });
});

it("passes with warnings, in SDL that is written in the config", async () => {
  const sdl = ["type Query {", `# graphweld-ignore ${CAMEL}`, "a_b: Int", "c_d: Int }"].join("\n        ");
  const cwd = scratchFolder({
    "subgraphs.yaml": `subgraphs:\n  a:\n    routing_url: http://a.test\n    schema:\n      sdl: |\n        ${sdl}\n`,
  });
  const { status, stdout } = await graphweld(["lint"], { cwd });
  expect(status).toBe(0);
  expect(stdout).toContain("subgraphs.yaml:9:9");
  expect(stdout).toContain("Linted 1 subgraph: 1 warning.");
});

it("suggests the rule that a config misspells", async () => {
  const cwd = projectWith("type Query { a: Int }", "FIELD_NAME_SHOULD_BE_CAMELCASE: off");
  expect(await graphweldJson(["lint"], { cwd })).toMatchObject({
    status: 2,
    diagnostics: [{ code: "CONFIG_UNKNOWN_KEY", help: `Did you mean ${CAMEL}?` }],
  });
});
