import { expect, it } from "vitest";
import { graphOf } from "../../../src/check/graph.js";
import { newFindings } from "../../../src/check/lint/new-findings.js";
import { artifactOf, checkedGraph, projectOf } from "../../support/graph.js";
import { coordinatesOf, federated } from "../../support/lint.js";

const CAMEL = "FIELD_NAMES_SHOULD_BE_CAMEL_CASE";
const fromGit = (graph) => checkedGraph(graph, "abc123");

/** With the subgraphs in `own` as files, and the others as an artifact carries them. */
function released(graph, own = []) {
  const artifact = artifactOf(graph);
  const revision = { kind: "artifact", id: artifact.version };
  const subgraphs = artifact.subgraphs.map(({ name, url, sdl }, at) =>
    own.includes(name) ? projectOf(graph).subgraphs[at] : { name, url, sources: [{ file: name, text: sdl, revision }] },
  );
  return graphOf(artifact, { subgraphs });
}

it.each([fromGit, released])("reports a new finding, and not one that moved (%#)", (baseOf) => {
  const base = baseOf({ a: "type Query { a_b: Int }" });
  const head = checkedGraph({
    a: { "x.graphql": "type Query { c_d: Int }", "y.graphql": "\nextend type Query { a_b: Int }" },
  });
  expect(newFindings(base, head, { [CAMEL]: "error" })).toMatchObject([{ coordinate: "Query.c_d", severity: "error" }]);
});

it("tells subgraphs apart", () => {
  const [a, b] = ["type Query { a_b: Int }", "type Query { a_b: Int }"];
  expect(newFindings(fromGit({ a }), checkedGraph({ a, b }))).toMatchObject([{ locations: [{ subgraph: "b" }] }]);
});

it("takes a finding as new when its comment goes, which only git can tell", () => {
  const silenced = { a: `type Query { a_b: Int # graphweld-ignore ${CAMEL}\n}` };
  const head = checkedGraph({ a: "type Query { a_b: Int }" });
  expect(coordinatesOf(newFindings(fromGit(silenced), head))).toEqual(["Query.a_b"]);
  expect(newFindings(released(silenced), head)).toEqual([]);
  expect(newFindings(released(silenced), checkedGraph(silenced))).toEqual([]);
});

it.each([fromGit, released])("reports only the hints that the change brings (%#)", (baseOf) => {
  const graph = (more) =>
    federated({
      a: `type Query { a: Money size: Int @shareable } type Money @shareable { cents: Int old: Int ${more} }`,
      b: `type Query { ${more && '"Words."'} size: Int! @shareable } type Money @shareable { cents: Int }`,
    });
  const head = checkedGraph(graph("fresh: Int"));
  expect(head.hints).toHaveLength(3);
  expect(newFindings(baseOf(graph("")), head).map(({ message }) => message)).toEqual([
    expect.stringContaining("Money.fresh"),
  ]);
});

it("blocks nothing without a base", () => {
  const head = checkedGraph({ a: "type Query { a_b: Int }" });
  expect(newFindings(undefined, head, { [CAMEL]: "error" })).toMatchObject([{ code: CAMEL, severity: "warning" }]);
});

it("finds what a change causes in another subgraph, as an error only where it can be edited", () => {
  const graph = (field) =>
    federated({
      orders: `type Query { a: Int ${field} } type User @key(fields: "id") { id: ID! }`,
      users: 'type Query { me: User } type User @key(fields: "id") { id: ID! name: String! }',
    });
  const [base, head] = [released(graph("")), graph("buyer: User")];
  const levels = { NON_NULL_FIELD_CROSSES_SUBGRAPHS: "error" };
  expect(newFindings(base, checkedGraph(head), levels)).toMatchObject([{ coordinate: "User.name", severity: "error" }]);
  expect(newFindings(base, released(head, ["orders"]), levels)).toMatchObject([{ severity: "warning" }]);
});
