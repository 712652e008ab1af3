import { describe, expect, it } from "vitest";
import { lint } from "../../../../src/check/lint/lint.js";
import { rules } from "../../../../src/check/lint/rules/index.js";
import { lintRuleCodes } from "../../../../src/diagnostics/codes/lint.js";
import { checkedGraph, fed2 } from "../../../support/graph.js";
import { coordinatesOf, federated, findingsFor } from "../../../support/lint.js";

const pageInfo = "type PageInfo { hasNextPage: Boolean! hasPreviousPage: Boolean! startCursor: String endCursor: ID }";
const relay = ({
  args = "(first: Int, after: String)",
  connection = "edges: [AEdge!]! pageInfo: PageInfo!",
  edge = "node: Int cursor: String!",
  info = pageInfo,
}) => `type Query { all${args}: AConnection! } type AConnection { ${connection} } type AEdge { ${edge} } ${info}`;

it("has one rule for each code", () => {
  expect(rules.map(({ code }) => code)).toEqual(Object.keys(lintRuleCodes));
});

describe.each([
  [
    "TYPE_NAMES_SHOULD_BE_PASCAL_CASE",
    "schema { query: query_root } type query_root { a: b_c } scalar b_c scalar URL",
    ["b_c"],
  ],
  [
    "FIELD_NAMES_SHOULD_BE_CAMEL_CASE",
    "type Query { Big(a_b: I): Int _id: ID _: Int userID: ID } input I { c_d: Int }",
    ["Query.Big", "I.c_d"],
  ],
  [
    "INPUT_ARGUMENT_NAMES_SHOULD_BE_CAMEL_CASE",
    "type Query { a(b_c: Int, dE: I): Int } input I { f_g: Int }",
    ["Query.a(b_c:)"],
  ],
  ["ENUM_VALUES_SHOULD_BE_SCREAMING_SNAKE_CASE", "type Query { a: E } enum E { inStock SOLD_OUT _2XL }", ["E.inStock"]],
  [
    "DIRECTIVE_NAMES_SHOULD_BE_CAMEL_CASE",
    "type Query { a: Int } directive @a_b on FIELD directive @cD on FIELD",
    ["@a_b"],
  ],
  [
    "DEPRECATED_DIRECTIVE_MISSING_REASON",
    `type Query { a(b: E @deprecated(reason: " ")): Int @deprecated c: Int @deprecated(reason: "Use a.") }
     enum E { A B @deprecated(reason: "No longer supported") }`,
    ["Query.a", "Query.a(b:)", "E.B"],
  ],
  [
    "DEFINED_TYPES_ARE_UNUSED",
    `type Query { a(b: In): Shape c: Either d: Own @inaccessible } input In { e: E } enum E { A }
     interface Shape { a: Int } type Round implements Shape & Named { a: Int } interface Named { a: Int }
     union Either = Left type Left { a: Int } type Own { a: Int } directive @d(a: Arg) on FIELD scalar Arg
     type Stray implements Named { a: Int loop: Loop } type Loop { stray: Stray } union Spare = Left`,
    ["Stray", "Loop", "Spare"],
  ],
  [
    "ALL_ELEMENTS_REQUIRE_DESCRIPTION",
    'type Query { "A." a(b: Int): E c(d: Int): Int @inaccessible } enum E { "A." A B }',
    ["Query.a(b:)", "E", "E.B"],
  ],
  [
    "RELAY_CONNECTION_SHAPE",
    relay({ connection: "edges: AEdge pageInfo: PageInfo" }),
    ["AConnection.edges", "AConnection.pageInfo"],
  ],
  ["RELAY_CONNECTION_SHAPE", relay({ connection: "items: [Int]" }), ["AConnection", "AConnection"]],
  ["RELAY_CONNECTION_SHAPE", relay({ connection: "host: String" }), []],
  ["RELAY_EDGE_SHAPE", relay({ edge: "node: [Int]" }), ["AEdge.node", "AEdge"]],
  [
    "RELAY_PAGE_INFO_SHAPE",
    relay({ info: pageInfo.replace("Boolean!", "Boolean").replace("endCursor: ID", "") }),
    ["PageInfo.hasNextPage", "PageInfo"],
  ],
  ["RELAY_CONNECTION_ARGUMENTS", relay({ args: "(first: Int, before: String)" }), ["Query.all"]],
  ["RELAY_CONNECTION_ARGUMENTS", relay({ args: "(last: Int!, before: ID)" }), []],
  ["RELAY_NODE_SHAPE", "type Query { node(id: ID): Node } interface Node { id: ID }", ["Node.id", "Query.node"]],
  ["RELAY_NODE_SHAPE", "type Query { a: Node } interface Node { id: ID! }", ["Node"]],
  ["RELAY_NODE_SHAPE", "type Query { node(id: ID!): Node } interface Node { id: ID! }", []],
  ["RELAY_NODE_SHAPE", "type Query { tree: Node } interface Node { children: [Node] }", []],
])("%s", (code, sdl, expected) => {
  it(`reports ${expected.join(", ") || "nothing"}`, () => {
    expect(coordinatesOf(findingsFor(code, { a: fed2(sdl) }))).toEqual(expected);
  });
});

it("finds nothing in a sound connection, and asks for no description by default", () => {
  expect(lint(checkedGraph({ a: fed2(relay({})) }))).toEqual([]);
});

it("suggests a name, to the subgraph that owns the field", () => {
  const found = findingsFor(
    "FIELD_NAMES_SHOULD_BE_CAMEL_CASE",
    federated({
      a: 'type Query { t: T } type T @key(fields: "id") { id: ID HTMLBody_text: Int }',
      b: 'type T @key(fields: "id") { id: ID HTMLBody_text: Int @external c: Int @requires(fields: "HTMLBody_text") }',
    }),
  );
  expect(found).toMatchObject([{ locations: [{ subgraph: "a" }], help: expect.stringContaining("htmlBodyText") }]);
});

it("reaches types, and finds descriptions, across subgraphs", () => {
  const size = "type Size @shareable { a: Int }";
  const graph = federated({
    a: 'type Query { t: T } "A T." type T @key(fields: "id") { id: ID }',
    b: `type T @key(fields: "id") { id: ID size: Size @inaccessible } ${size} type Lost @key(fields: "id") { id: ID }`,
    c: `type T @key(fields: "id") { id: ID size: Size @external fee: Int @requires(fields: "size { a }") } ${size}`,
  });
  expect(coordinatesOf(findingsFor("DEFINED_TYPES_ARE_UNUSED", graph))).toEqual(["Lost"]);
  expect(coordinatesOf(findingsFor("ALL_ELEMENTS_REQUIRE_DESCRIPTION", graph))).not.toContain("T");
});

const printed = `scalar _Any union _Entity = T type _Service { sdl: String }
  type Query { "T." t: T _service: _Service! _entities(representations: [_Any!]!): [_Entity]! }`;

it.each([
  `${printed} scalar _FieldSet directive @key(fields: _FieldSet!) repeatable on OBJECT | INTERFACE
   directive @extends on OBJECT "T." type T @key(fields: "id") { "Id." id: ID }`,
  `extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", as: "fed", import: [{ name: "@key", as: "@Primary_key" }])
   ${printed} scalar fed__FieldSet scalar link__Import enum link__Purpose { SECURITY EXECUTION }
   directive @link(url: String, as: String, for: link__Purpose, import: [link__Import]) repeatable on SCHEMA
   directive @Primary_key(fields: fed__FieldSet!, resolvable: Boolean = true) repeatable on OBJECT | INTERFACE
   directive @fed__shareable repeatable on OBJECT | FIELD_DEFINITION
   "T." type T @Primary_key(fields: "id") { "Id." id: ID }`,
])("exempts federation's own definitions (%#)", (sdl) => {
  expect(lint(checkedGraph({ a: sdl }), { ALL_ELEMENTS_REQUIRE_DESCRIPTION: "error" })).toEqual([]);
});
