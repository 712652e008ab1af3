import { expect, it } from "vitest";
import { composeProject } from "../../src/compose/compose.js";
import { checkedGraph, fed2, projectOf } from "../support/graph.js";

const FEDERATION = 'url: "https://specs.apollo.dev/federation/v2.3"';
const QUERY = "type Query { n: Int }";

/** Each error's code, with the text that it points at. */
function errorsIn(sdl) {
  const { ok, diagnostics } = composeProject(projectOf({ a: sdl, b: fed2("type Query { b: Int }") }));
  expect(ok).toBe(false);
  return diagnostics.map(({ code, locations }) =>
    [code, ...locations.map(({ excerpt: { text, start, length } }) => text.slice(start, start + length))].join(" "),
  );
}

it.each([
  [`@link(${FEDERATION}, import: [null])`, "null"],
  [`@link(${FEDERATION}, import: { name: "@key" })`, '{ name: "@key" }'],
  [`@link(${FEDERATION}, as: 1)`, "1"],
  ["@link(url: [])", "[]"],
  [`@link(${FEDERATION}) @link(url: "mine/v1.0")`, '"mine/v1.0"'],
  [`@link(${FEDERATION}) @link(import: [])`, "@link(import: [])"],
])("points at the fault in %s", (links, text) => {
  expect(errorsIn(`extend schema ${links} ${QUERY}`)).toEqual([`INVALID_LINK_DIRECTIVE_USAGE ${text}`]);
});

it.each([
  ["type Query { n: Int @tag(name: null) }", "name: null"],
  ["type Query { b: Int @override(from: null) }", "from: null"],
  [`${QUERY} type T @context(name: null) { n: Int }`, "name: null"],
  ["type Query { n: [Int] @listSize(assumedSize: null, slicingArguments: null) }", "slicingArguments: null"],
  ["type Query { n(a: Int @fromContext(field: 1)): Int }", "@fromContext(field: 1)"],
  [`${QUERY} type T { n: Int } extend enum T { A }`, "T T"],
  [`${QUERY} directive @d on FIELD directive @d on QUERY`, "d d"],
  [`${QUERY} schema { query: Query mutation: Query }`, "Query"],
  ["type Query { j: join__Graph } type join__Graph { n: Int }", "join__Graph"],
])("points at what crashes the composer in %s", (sdl, text) => {
  expect(errorsIn(fed2(`\n${sdl}`))).toEqual([`INVALID_GRAPHQL ${text}`]);
});

it.each([
  ["type Query { s: S } scalar S @specifiedBy(url: null)", ["@specifiedBy(url: null)"]],
  ["type Query { n(f: F): Int } input F { not: F = { not: null } }", ["not"]],
  ["type Query { n(f: F): Int } input F { g: [G] = [{}] } input G { f: F = { g: [] } }", ["g", "f"]],
  ["type Query { n(f: F): Int } input F { g: G = { f: { g: null } } } input G { f: F }", ["g"]],
])("refuses %s, which no gateway can load", (sdl, texts) => {
  expect(errorsIn(sdl)).toEqual(texts.map((text) => `INVALID_GRAPHQL ${text}`));
});

it("takes the defaults of a recursive input that can be loaded", () => {
  const { api } = checkedGraph({
    a: "type Query { a(f: F = { and: [{}] }): Int } input F { and: [F!] = [] not: F = { not: null } }",
    b: "type Query { b(f: F): Int } input F { and: [F!] = [] not: F }",
  });
  expect(Object.values(api.getType("F").getFields()).map(({ defaultValue }) => defaultValue)).toEqual([[], undefined]);
});
