import { assertInputObjectType } from "graphql";
import { describe, expect, it } from "vitest";
import { buildApiSchema } from "../../src/artifact/api-schema.js";
import { composeProject } from "../../src/compose/compose.js";
import { artifactOf, fed2, type Graph, projectOf } from "../support/graph.js";
import { placesOf, unwrap } from "../support/inputs.js";

const apiOf = (graph: Graph) => unwrap(buildApiSchema(artifactOf(graph).supergraphSdl));
const reportOf = (graph: Graph) => composeProject(projectOf(graph));

describe("what composes", () => {
  it("takes a subgraph without a Query, beside Federation 1 and 2", () => {
    const api = apiOf({
      one: 'type Query { t: T } type T @key(fields: "id") { id: ID! }',
      two: fed2('type T @key(fields: "id") { id: ID! n: Int }'),
    });
    expect(api.print()).toBe("type Query {\n  t: T\n}\n\ntype T {\n  id: ID!\n  n: Int\n}\n");
  });

  it("keeps an executable directive that every subgraph has", () => {
    const upper = "directive @upper(first: Boolean) on FIELD";
    const api = apiOf({ a: fed2(`${upper} type Query { a: String }`), b: `${upper} type Query { b: String }` });
    expect(api.print()).toContain(upper);
  });

  it("takes every directive of Federation 2", () => {
    const { ok, diagnostics, value } = reportOf({
      a: fed2(
        `@link(url: "https://example.test/own/v1.0", import: ["@own"]) @composeDirective(name: "@own")
        directive @own on FIELD_DEFINITION
        type Query { shop: Shop @provides(fields: "city") @cacheTag(format: "shop") }
        interface Node @key(fields: "id") { id: ID! }
        type Shop implements Node @key(fields: "id") @context(name: "shop") {
          id: ID!
          city: String @external
          sign: String @requires(fields: "city") @own @tag(name: "public")
          moved: Int @override(from: "b", label: "percent(5)")
          secret: Int @inaccessible
          till: Till @authenticated @requiresScopes(scopes: [["till"]]) @policy(policies: [["staff"]])
          shelves(first: Int): [Int] @listSize(slicingArguments: ["first"]) @cost(weight: 2)
        }
        type Till @key(fields: "id") { id: ID! owner(id: ID @fromContext(field: "$shop { id }")): ID }`,
        "2.12",
      ),
      b: fed2('type Shop @extends @key(fields: "id") { id: ID! city: String @shareable moved: Int }'),
      c: fed2('type Node @interfaceObject @key(fields: "id") { id: ID! age: Int }'),
    });
    expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
    expect(ok).toBe(true);
    for (const trace of ["@own", "@cost", "@listSize", "@policy", "overrideLabel", "contextArguments", "cacheTag"]) {
      expect(value.supergraphSdl).toContain(trace);
    }
  });

  it("keeps the digits of a default value that a double cannot hold", () => {
    const sdl = "scalar Long type Query { n(x: Long = 9007199254740993, y: Long = 9007199254740991): Int }";
    expect(artifactOf({ a: sdl }).supergraphSdl).toContain("x: Long = 9007199254740993, y: Long = 9007199254740991");
  });

  it("tells apart two large defaults that round to one double", () => {
    const sdl = (digits) => `scalar Long type Query { n(x: Long = ${digits}): Int }`;
    const { diagnostics } = reportOf({ a: sdl("9007199254740993"), b: sdl("9007199254740992") });
    expect(diagnostics[0].message).toBe("Query.n(x:) defaults to 9007199254740993 in a but 9007199254740992 in b.");
  });
});

describe("@oneOf", () => {
  const finder = (root, mark, id = "ID") =>
    `input By ${mark} { id: ${id} name: String } type Query { ${root}(by: By): Int }`;

  it.each([
    ["built in", { a: fed2(finder("a", "@oneOf")) }],
    ["in one subgraph of two", { a: finder("a", ""), b: fed2(finder("b", "@oneOf")) }],
  ])("reaches the API when it is %s", (_name, graph) => {
    expect(assertInputObjectType(apiOf(graph).schema.getType("By")).isOneOf).toBe(true);
  });

  it("is left to the composer, which drops it, when the subgraph defines it", () => {
    const api = apiOf({ a: `directive @oneOf on INPUT_OBJECT ${finder("a", "@oneOf")}` });
    expect(api.print()).toContain("input By {");
  });

  it("refuses a field that another subgraph requires", () => {
    const report = reportOf({ a: finder("a", "@oneOf"), b: finder("b", "", "ID!") });
    expect(placesOf(report)[0]).toBe("ONE_OF_FIELD_INVALID b.graphql:1:13 a.graphql:1:10");
  });
});

describe("federation's own definitions, as code-first servers print them", () => {
  const own = 'type User @key(fields: "id") { id: ID! }';
  const link =
    'schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key", "FieldSet"]) { query: Query }';
  const entities = "scalar _Any union _Entity = User type _Service { sdl: String }";
  const roots = "type Query { me: User _entities(representations: [_Any!]!): [_Entity]! _service: _Service! }";

  it.each(
    Object.entries({
      "a string as the field set": `directive @key(fields: String!) on OBJECT | INTERFACE
      directive @extends on OBJECT | INTERFACE directive @external on OBJECT | FIELD_DEFINITION
      ${own} type Query { me: User }`,
      "the entity fields and _FieldSet": `scalar _FieldSet directive @key(fields: _FieldSet!) repeatable on OBJECT | INTERFACE
      directive @requires(fields: _FieldSet!) on FIELD_DEFINITION ${entities} ${roots} ${own}`,
      "a link, with directives that it does not import": `${link} scalar FieldSet scalar link__Import enum link__Purpose { SECURITY EXECUTION }
      directive @link(url: String!, import: [String!]) repeatable on SCHEMA
      directive @key(fields: FieldSet!, resolvable: Boolean = true) repeatable on OBJECT | INTERFACE
      directive @shareable on OBJECT | FIELD_DEFINITION directive @tag(name: String!) repeatable on SCHEMA | OBJECT
      ${entities} ${roots} ${own}`,
      "the built-in directives": `${link} directive @defer(if: Boolean, label: String) on FRAGMENT_SPREAD | INLINE_FRAGMENT
      directive @skip(if: Boolean!) on FIELD directive @deprecated(reason: String! = "gone") on FIELD_DEFINITION
      directive @specifiedBy(url: String!) on SCALAR ${own} type Query { me: User }`,
      "namespaced directives": `${link} scalar federation__Scope scalar federation__FieldSet
      directive @federation__provides(fields: federation__FieldSet!) on FIELD_DEFINITION ${own} type Query { me: User }`,
    }),
  )("accepts %s, and keeps them out of the API", (_name, sdl) => {
    const types = apiOf({ a: sdl }).print().trim().split("\n\n").sort();
    expect(types).toEqual(["type Query {\n  me: User\n}", "type User {\n  id: ID!\n}"]);
  });

  it("warns of a directive that is defined but not imported, which would be ignored", () => {
    const sdl = `${fed2("")} directive @inaccessible on FIELD_DEFINITION\ntype Query { a: Int b: Int @inaccessible }`;
    expect(placesOf(reportOf({ a: sdl }))).toEqual(["DIRECTIVE_NOT_IMPORTED a.graphql:2:28"]);
  });
});

describe("a file that is not a subgraph's SDL", () => {
  it.each(
    [
      ["", "SCHEMA_EMPTY a.graphql:1:1", "is empty"],
      ["# later\n", "SCHEMA_EMPTY a.graphql:1:1", "only comments"],
      ['\n{ "data": { "__schema": {} } }', "SCHEMA_NOT_SDL a.graphql:2:1", "introspection JSON"],
      ['{ "data": { "_service": { "sdl": "" } } }', "SCHEMA_NOT_SDL a.graphql:1:1", "only its `sdl`"],
      ["```graphql\ntype Query { a: Int }\n```", "INVALID_GRAPHQL a.graphql:1:1", "Markdown"],
      ["<!doctype html>", "SCHEMA_NOT_SDL a.graphql:1:1", "HTML"],
      ["type Query { a: Int }\nquery A { a }", "SCHEMA_NOT_SDL a.graphql:2:1", "client operation"],
      ["type Query {\n  a: Int;\n}", "INVALID_GRAPHQL a.graphql:2:9", "semicolon"],
      ["type Query {\n  a: Int\n\n", "INVALID_GRAPHQL a.graphql:2:9", "missing }"],
      [`type Query { a: ${"[".repeat(5000)}`, "SCHEMA_TOO_COMPLEX a.graphql:1:116", "100 levels"],
      [`type T @key(fields: "${"a {".repeat(5000)}") { a: T }`, "SCHEMA_TOO_COMPLEX a.graphql:1:21", "100 levels"],
      ["a ".repeat(2_000_001), "SCHEMA_TOO_COMPLEX a.graphql:1:4000001", "2000000 tokens"],
    ].map(([sdl, place, words]) => ({ sdl, place, words })),
  )("is refused: $words", ({ sdl, place, words }) => {
    const report = reportOf({ a: sdl });
    expect(placesOf(report)).toEqual([place]);
    expect(`${report.diagnostics[0].message} ${report.diagnostics[0].help}`).toContain(words);
  });

  it("is refused when it is a supergraph", () => {
    const { supergraphSdl } = artifactOf({ a: "type Query { a: Int }" });
    expect(reportOf({ a: supergraphSdl }).diagnostics[0].message).toContain("a composed supergraph");
  });
});

it.each(["url: { a: 1 }", 'url: "https://specs.apollo.dev/federation/v2.9", as: { a: 1 }'])(
  "refuses @link(%s) without throwing",
  (given) => {
    const { ok, diagnostics } = reportOf({ a: `extend schema @link(${given}) type Query { a: Int }` });
    expect([ok, diagnostics[0].severity]).toEqual([false, "error"]);
  },
);
