import { expect, it } from "vitest";
import { codeRegistry } from "../../src/diagnostics/codes/index.js";
import { graphweld, graphweldJson, repositoryRoot } from "../support/cli.js";

const options = { cwd: repositoryRoot };

it.each(["NO_QUERIES", "no_queries", "No-Queries"])("says what %s means and how to fix it", async (code) => {
  expect(await graphweld(["explain", code], options)).toEqual({
    status: 0,
    stdout:
      "NO_QUERIES\n\nNo subgraph has a field on Query, and a GraphQL schema needs one.\n\n" +
      "Fix: Add a field to Query in at least one subgraph.\n",
    stderr: "",
  });
});

it("gives the same as JSON", async () => {
  expect(await graphweldJson(["explain", "no_queries"], options)).toMatchObject({
    status: 0,
    code: "NO_QUERIES",
    ...codeRegistry.get("NO_QUERIES"),
  });
});

it.each([
  ["FIELD_TYPE_MISMACH", "Did you mean FIELD_TYPE_MISMATCH? "],
  ["satisfiability", "Did you mean SATISFIABILITY_ERROR? "],
  ["__proto__", ""],
  ["", ""],
])("refuses the unknown code %j, with a suggestion when one is close", async (code, guess) => {
  expect(await graphweldJson(["explain", code], options)).toMatchObject({
    status: 2,
    diagnostics: [{ message: `There is no code "${code}".`, help: `${guess}\`graphweld explain\` lists every code.` }],
  });
});

it("lists every code when given none", async () => {
  const { stdout } = await graphweld(["explain"], options);
  const { codes } = await graphweldJson(["explain"], options);

  expect(new Set(stdout.match(/(?<=^ {2})\w+$/gm))).toEqual(new Set(codeRegistry.keys()));
  expect(new Set(codes.map(({ code }) => code))).toEqual(new Set(codeRegistry.keys()));
});
