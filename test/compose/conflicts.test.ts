import { expect, it } from "vitest";
import { composeProject } from "../../src/compose/compose.js";
import { fed2, projectOf } from "../support/graph.js";
import { conflictCases } from "./conflict-cases.js";

const summarize = ({ code, coordinate = "-", locations }) =>
  [code, coordinate, ...locations.map(({ file, line, column }) => `${file}:${line}:${column}`)].join(" ");

it.each(conflictCases)("reports $name", ({ graph, errors, message, help }) => {
  const { ok, diagnostics } = composeProject(projectOf(graph));
  expect(ok).toBe(false);
  expect(diagnostics.map(summarize)).toEqual(errors);
  if (message) expect(diagnostics[0].message).toBe(message);
  if (help) expect(diagnostics[0].help).toContain(help);
  for (const diagnostic of diagnostics) {
    expect(diagnostic.help).toBeTruthy();
    for (const { subgraph, file } of diagnostic.locations) {
      expect(typeof graph[subgraph] === "string" ? [`${subgraph}.graphql`] : Object.keys(graph[subgraph])).toContain(
        file,
      );
    }
  }
});

it("shows the query that cannot be served", () => {
  const graph = { a: "type Query { t: T } type T { id: ID }", b: "type T { id: ID n: Int }" };
  expect(composeProject(projectOf(graph)).diagnostics).toMatchObject([{ query: "{\n  t {\n    n\n  }\n}" }]);
});

it("reports hints as warnings and info, at every side, and still composes", () => {
  const { ok, diagnostics } = composeProject(
    projectOf({
      a: fed2("\ntype Query { n(x: Int): Int! @shareable }"),
      b: fed2("\ntype Query { n: Int @shareable }"),
      c: "type Query { c: Int }",
    }),
  );
  expect(ok).toBe(true);
  expect(diagnostics.map((hint) => `${hint.severity} ${summarize(hint)}`)).toEqual([
    "warning INCONSISTENT_ARGUMENT_PRESENCE Query.n(x:) a.graphql:2:16 b.graphql:2:14",
    "info INCONSISTENT_BUT_COMPATIBLE_FIELD_TYPE Query.n a.graphql:2:14 b.graphql:2:14",
  ]);
});
