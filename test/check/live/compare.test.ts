import { buildSubgraphSchema, printSubgraphSchema } from "@apollo/subgraph";
import { parse } from "graphql";
import { expect, it } from "vitest";
import { compareWithServed } from "../../../src/check/live/compare.js";
import { parseSubgraph } from "../../../src/compose/sdl/parse-subgraph.js";

const link = (imports = '"@key", "@shareable"') =>
  `extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: [${imports}]) `;
const parsed = (text: string) => parseSubgraph({ name: "a", url: "", sources: [{ file: "a.graphql", text }] }).value;
const drift = (file: string, server: string) =>
  compareWithServed(parsed(file), parsed(server)).map(
    ({ severity, message }) => `${severity}: ${message.replace("the running a subgraph", "live")}`,
  );

it.each([
  ['"Doc" type T { a: Int b: Int }', "type T { b: Int } extend type T { a: Int }"],
  [
    'extend type T @key(fields: "a b { c d }") { a: ID }',
    'type T @extends @key(fields: "b{d,c} a", resolvable: true) { a: ID }',
  ],
  [
    `${link('{ name: "@key", as: "@id" }')} type T @id(fields: "a") { a: ID }`,
    `${link("")} type T @federation__key(fields: "a") { a: ID }`,
  ],
  [`${link()} type T @shareable { a: ID }`, "type T { a: ID @shareable }"],
  ["type Query { a: Int }", "schema { query: Root } type Root { a: Int }"],
  [
    "scalar S",
    "scalar S scalar _Any scalar _FieldSet type _Service { sdl: String } type Query { _service: _Service! } directive @key(fields: _FieldSet!) on OBJECT",
  ],
  [
    "input I { x: Int = 1 y: ID } type T { a(f: [Float] = 1, i: I = { y: 2 }): Int }",
    'input I { x: Int = 1 y: ID } type T { a(i: I = { y: "2", x: 1 }, f: [Float] = [1.0]): Int }',
  ],
])("finds no drift between %s and %s", (file, server) => {
  expect(drift(file, server)).toEqual([]);
});

it.each([
  ["scalar S type T { a(b: Int): Int }", "scalar S", "error: T is in the file, but not in live."],
  ["enum E { A }", "enum E { A B }", "warning: E.B is in live, but not in the file."],
  ["type T { a: Int! }", "type T { a: Int }", "error: T.a has the type Int! in the file, but the type Int in live."],
  ["type T { a: Int }", "input T { a: Int }", "error: T has the kind object in the file, but the kind input in live."],
  [
    "input T { a: Int = 1 }",
    "input T { a: Int = 2 }",
    "error: T.a has the default 1 in the file, but the default 2 in live.",
  ],
  ["union U = A | B", "union U = A", "error: U has the member B in the file, but not in live."],
  ["type T { a: ID }", "type T implements N { a: ID }", "warning: T has the interface N in live, but not in the file."],
  [
    'type T @key(fields: "a") { a: ID }',
    "type T { a: ID }",
    'error: T has @key(fields: "a") in the file, but not in live.',
  ],
  ["type T { a: ID @deprecated }", "type T { a: ID }", "warning: T.a has @deprecated in the file, but not in live."],
])("tells %s from %s", (file, server, finding) => {
  expect(drift(file, server)).toEqual([finding]);
});

it("finds no drift in what Apollo's subgraph library prints for a file", () => {
  const file = `${link('"@key", "@shareable", "@external", "@requires", "@override", "@tag", "@inaccessible"')}
    schema { query: Root } directive @own(a: Int = 1) on FIELD_DEFINITION directive @upper on FIELD
    type Root { t(by: In = { b: 1, a: [A] }, f: Float = 1.50, id: ID = "7", s: String = """x"""): T @own @tag(name: "x") }
    input In { a: [E!] b: Int c: Int = 3 } enum E { A B @inaccessible } scalar Url @specifiedBy(url: "https://example.com")
    type T @key(fields: "id") @shareable { id: ID! w: Int @deprecated(reason: "No.") }
    extend type T @key(fields: "sku", resolvable: false) { sku: ID! n: Int @override(from: "b") }
    extend type Other @key(fields: "id") { id: ID! x: Int @external y: Int @requires(fields: "x") }`;
  expect(drift(file, printSubgraphSchema(buildSubgraphSchema(parse(file))))).toEqual([]);
});
