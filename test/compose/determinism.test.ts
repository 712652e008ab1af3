import { composeServices } from "@apollo/composition";
import fc from "fast-check";
import { parse } from "graphql";
import { expect, it } from "vitest";
import { composeProject } from "../../src/compose/compose.js";
import { projectOf } from "../support/graph.js";
import { randomGraph } from "../support/random-graph.js";

const shuffled = (items) => fc.shuffledSubarray(items, { minLength: items.length });

const reordered = (project) =>
  fc
    .tuple(
      ...project.subgraphs.map((subgraph) => shuffled(subgraph.sources).map((sources) => ({ ...subgraph, sources }))),
    )
    .chain(shuffled)
    .map((subgraphs) => ({ subgraphs }));

it("gives the same artifact and the same report whatever the order of subgraphs and files", () => {
  const verdicts = new Set();
  const pairs = randomGraph
    .map((graph) => projectOf(graph))
    .chain((project) => fc.tuple(fc.constant(project), reordered(project)));
  fc.assert(
    fc.property(pairs, ([project, other]) => {
      const outcome = composeProject(project);
      verdicts.add(outcome.ok);
      expect(composeProject(other)).toEqual(outcome);
    }),
    { seed: 2, numRuns: 40 },
  );
  expect(verdicts.size).toBe(2);
});

it("gives the same artifact whatever the files are called", () => {
  const [first, second] = ["type Query { a: Int }", "extend type Query { b: Int } extend type Query { c: Int }"];
  const third = "extend type Query { d: Int }";
  const version = (files) => composeProject(projectOf({ a: files })).value.version;
  expect(version({ x: first, y: second, z: third })).toBe(version({ z: first, y: `# moved\n${second}`, x: third }));
});

it("composes exactly when Apollo's composer does, and reports each kind of error that it gives", () => {
  fc.assert(
    fc.property(randomGraph, (graph) => {
      const project = projectOf(graph);
      const { errors = [] } = composeServices(
        project.subgraphs.map(({ name, url, sources }) => ({
          name,
          url,
          typeDefs: parse(sources.map(({ text }) => text).join("\n")),
        })),
      );
      const { ok, diagnostics } = composeProject(project);
      expect(ok).toBe(errors.length === 0);
      expect(diagnostics.map(({ code }) => code)).toEqual(
        expect.arrayContaining(errors.map(({ extensions }) => extensions.code)),
      );
      expect(diagnostics.filter(({ locations }) => locations.length === 0)).toEqual([]);
    }),
    { seed: 3, numRuns: 40 },
  );
});
