import { buildASTSchema, getOperationAST, parse, validate } from "graphql";
import { expect, it } from "vitest";
import { apiDocumentOf } from "../../../../src/artifact/api-document.js";
import { engineDefaults } from "../../../../src/gateway/config/defaults.js";
import { factsReaderFor } from "../../../../src/gateway/engine/facts.js";
import { evaluate } from "../../../../src/gateway/guards/cost/evaluate.js";
import { artifactOf } from "../../../support/graph.js";

const sdl = `
  extend schema @link(url: "https://specs.apollo.dev/federation/v2.9",
    import: [{ name: "@cost", as: "@price" }, { name: "@listSize", as: "@length" }])
  enum Mood @price(weight: 2) { GOOD }
  input Filter { text: String @price(weight: 4) plain: Int and: [Filter] }
  interface Thing { id: ID }
  type Book implements Thing { id: ID mood: Mood rank: Int @price(weight: 7) like(n: Int): [Book] @length(slicingArguments: ["n"]) }
  type Film implements Thing @price(weight: 5) { id: ID }
  type Shelf { edges: [Book] others: [Book] }
  type Mutation { add: Book }
  type Query {
    book: Book
    film: Film
    cheap: Film @price(weight: 2)
    thing: Thing
    all: [Book]
    few: [Book!]! @length(assumedSize: 3)
    top(first: Int = 4): [Book] @length(slicingArguments: ["first"])
    one(first: Int, last: Int): [Book] @length(slicingArguments: ["first", "last"])
    any(first: Int, last: Int): [Book] @length(slicingArguments: ["first", "last"], assumedSize: 50, requireOneSlicingArgument: false)
    shelf(first: Int): Shelf @length(slicingArguments: ["first"], sizedFields: ["edges"])
    find(filter: Filter, exact: Boolean @price(weight: 3)): Int
  }`;
const supergraph = parse(artifactOf({ a: sdl }).supergraphSdl);
const api = buildASTSchema(apiDocumentOf(supergraph));
const factsOf = factsReaderFor(supergraph, api, { ...engineDefaults.limits, limitsCost: true, defaultListSize: 10 });

function formulaOf(query: string) {
  const document = parse(query);
  expect(validate(api, document)).toEqual([]);
  return structuredClone(factsOf(getOperationAST(document), document).cost);
}

const MAX = Number.MAX_SAFE_INTEGER;
const huge = `${"like(n: $n) { ".repeat(40)}id${" }".repeat(40)}`;

it.each([
  ["{ book { id __typename } __schema { types { name } } }", {}, 1],
  ["{ book { mood rank } film { id } cheap { id } }", {}, 10 + 5 + 2],
  ["mutation { add { id } }", {}, 11],
  ["{ thing { id } }", {}, 5],
  ["{ thing { ... on Book { rank } ... on Film { id } } }", {}, 8],
  ["{ all { rank } few { id } }", {}, 83],
  ["{ a: top { id } b: top(first: 100) { id } }", {}, 104],
  ["query ($n: Int) { top(first: $n) { id } }", {}, 4],
  ["query ($n: Int = 9) { top(first: $n) { id } }", {}, 9],
  ["query ($n: Int = 9) { top(first: $n) { like(n: $n) { id } } }", { n: 20 }, 420],
  ["query ($toString: Int = 9) { top(first: $toString) { id } }", {}, 9],
  ["{ a: any { id } b: any(first: 2, last: 7) { id } }", {}, 57],
  ["query ($n: Int) { any(first: $n) { id } top(first: -1000) { id } }", { n: -5 }, 60],
  [`query ($n: Int) { book { ${huge} } }`, { n: 2 ** 31 - 1 }, MAX],
  [`query ($n: Int, $z: Int) { top(first: $z) { ${huge} } }`, { n: 2 ** 31 - 1, z: 0 }, 0],
  [
    "{ a: shelf(first: 2) { ...S } b: shelf(first: 30) { ...S } } fragment S on Shelf { e: edges { id } others { id } }",
    {},
    54,
  ],
  ['{ find(exact: true, filter: { text: "a", plain: 1, and: [{ text: "b" }, {}] }) }', {}, 14],
  [
    "query ($f: Filter, $e: Boolean) { find(exact: $e, filter: $f) }",
    { e: null, f: { text: "a", and: [{ text: "b" }, {}] } },
    11,
  ],
  ['query ($t: String = "a") { find(filter: { text: $t }) }', {}, 5],
  ["query ($b: Boolean!) { all @skip(if: true) { id } few @include(if: $b) { id } }", { b: true }, 3],
  ["{ one { id } }", {}, "Query.one"],
  ["query ($n: Int) { one(first: 1, last: $n) { id } }", { n: 1 }, "Query.one"],
  ["query ($n: Int) { one(first: 1, last: $n) { id } }", { n: null }, 1],
])("prices %s", (query, variables, expected) => {
  const cost = evaluate(formulaOf(query), variables);
  expect(cost.coordinate ?? cost).toBe(expected);
});

it("folds constants, and keeps fragments that multiply to a few steps each", () => {
  expect(formulaOf("{ top { like(n: 2) { rank } } }")).toEqual({ steps: [], total: 68, inputs: new Map() });
  const doubling = Array.from(
    { length: 20 },
    (_, n) => `fragment F${n} on Book { a: like(n: $n) { ...F${n + 1} } b: like(n: $n) { ...F${n + 1} } }`,
  );
  const formula = formulaOf(`query ($n: Int) { book { ...F0 } } ${doubling} fragment F20 on Book { id }`);
  expect(formula.steps.length).toBeLessThan(80);
  expect(evaluate(formula, { n: 1 })).toBe(2 ** 21 - 1);
});
