import { expect, it } from "vitest";
import { extractSubgraphs } from "../../src/init/extract-subgraphs.js";
import { artifactOf, fed2 } from "../support/graph.js";

const user = 'type Query { me: User } type User @key(fields: "id")';
const media = `type Query { media: Media } interface Media @key(fields: "id") { id: ID! }
  type Film implements Media @key(fields: "id") { id: ID! }`;
const book = 'type Book implements Media @key(fields: "id")';
const addedToMedia = 'type Media @key(fields: "id") @interfaceObject';

/** The order of definitions and the spaces inside a field set mean nothing. */
const linesOf = (sdl) => sdl.replace(/ +/g, " ").split("\n").sort();

it.each([
  ["a subgraph that only adds to an entity", `${user} { id: ID! }`, 'type User @key(fields: "id") { id: ID! n: Int }'],
  ["a subgraph with only mutations", "type Query { a: Int }", "type Mutation { b: Int }"],
  ["a payload that leads back to Query", "type Query { a: Int }", "type Mutation { b: Query } type Query { c: Int }"],
  [
    "a protected field of an interface object",
    `${media} ${book} { id: ID! }`,
    `type Query { b: Int } ${addedToMedia} { id: ID! secret: Int @authenticated }`,
  ],
  [
    "an interface object beside one protected implementation",
    `${media} ${book} @policy(policies: [["p"]]) { id: ID! @authenticated }`,
    `${addedToMedia} { id: ID! open: Int secret: Int @requiresScopes(scopes: [["s"]]) }`,
  ],
  [
    "a field of both an interface object and an implementation",
    `${media} ${book} { id: ID! title: String @shareable }`,
    `${addedToMedia} { id: ID! title: String @shareable }`,
  ],
  [
    "overrides",
    `${user} { id: ID! n: Int m: Int }`,
    'type User @key(fields: "id") { id: ID! n: Int @override(from: "a", label: "percent(5)") m: Int @override(from: "a") }',
  ],
  [
    "a protected field that another requires",
    `${user} { id: ID! n: Int @authenticated }`,
    'type User @key(fields: "id") { id: ID! n: Int @external m: Int @requires(fields: "n") @authenticated }',
  ],
  ["@oneOf", "input By @oneOf { a: Int b: Int } type Query { a(by: By): Int }"],
  ["a default that a double cannot hold", "scalar Long type Query { a(n: Long = 9007199254740993): Int }"],
  ["the schema's description", '"Ours." schema { query: Query } type Query { a: Int }'],
  ["costs", 'type Query { a(first: Int): [Int] @cost(weight: 2) @listSize(slicingArguments: ["first"]) }'],
  [
    "a context",
    `${user} @context(name: "c") { id: ID! till: Till }
     type Till @key(fields: "id") { id: ID! owner(id: ID @fromContext(field: "$c { id }")): ID }`,
  ],
])("rebuilds subgraphs that compose to the same supergraph, with %s", (_, a, b) => {
  const { supergraphSdl } = artifactOf({ a: fed2(a), ...(b && { b: fed2(b) }) });
  const rebuilt = Object.fromEntries(extractSubgraphs(supergraphSdl).map(({ name, sdl }) => [name, sdl]));
  expect(linesOf(artifactOf(rebuilt).supergraphSdl)).toEqual(linesOf(supergraphSdl));
});
