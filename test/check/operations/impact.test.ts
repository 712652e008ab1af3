import { buildSchema } from "graphql";
import { expect, it } from "vitest";
import { compareApis } from "../../../src/check/changes/api/compare-apis.js";
import { assemble } from "../../../src/check/operations/assemble.js";
import { assessImpact } from "../../../src/check/operations/impact.js";
import { locate } from "../../../src/diagnostics/source.js";

const SDL = `type Query { a: Int b(x: Int, f: F): Int u: U } type Mutation { m: Int }
  input F { e: E y: Int } enum E { X Y } directive @d on FIELD
  interface N { n: Int } union U = A | B type A implements N { n: Int } type B { n: Int }`;

/** What one edit to the schema does to one operation. */
function verdictOf([old, now], text) {
  const [base, head] = [buildSchema(SDL), buildSchema(SDL.replace(old, now))];
  const file = { file: "a.graphql", text };
  const { operations } = assemble([{ text, isWhole: false, locate: (offset) => locate(file, offset) }]);
  const { users, broken, invalid } = assessImpact(operations, compareApis(base, head), { base, head });
  if (broken.length > 0) return `broken by ${broken[0].causes.map(({ code }) => code)}`;
  if (invalid.length > 0) return "invalid before";
  return [...users.values()].flat().length > 0 ? "affected" : "unaffected";
}

it.each([
  [["a: Int", ""], "{ x: a }", "broken by FIELD_REMOVED"],
  [["a: Int", ""], "{ a: b }", "unaffected"],
  [["a: Int", ""], "{ a nope }", "invalid before"],
  [["a: Int", ""], "{ a @client b }", "unaffected"],
  [["a: Int", ""], "{ a cart @client { ...C } } fragment C on Cart { size }", "broken by FIELD_REMOVED"],
  [["a: Int", ""], "{ b ...C @client } fragment C on Query { ...D } fragment D on Query { a }", "unaffected"],
  [
    ["a: Int", ""],
    "{ ...C @client ...D } fragment C on Query { a } fragment D on Query { ...C }",
    "broken by FIELD_REMOVED",
  ],
  [["a: Int", ""], "{ a u { seen @client } }", "broken by FIELD_REMOVED"],
  [["a: Int", ""], "query ($c: CartInput) { a cart(c: $c) @client }", "broken by FIELD_REMOVED"],
  [["a: Int", ""], "query ($d: Boolean!) { b ... @defer(if: $d) { a } }", "broken by FIELD_REMOVED"],
  [["a: Int", ""], '{ ... @defer(label: "l") { b } }', "unaffected"],
  [
    ["a: Int", ""],
    'query { ...P @arguments(n: 1) } fragment P on Query { b(x: $n) @connection(key: "k") a }',
    "broken by FIELD_REMOVED",
  ],
  [["a: Int", "a: Int c: Int"], "{ c }", "unaffected"],
  [["a: Int", "a: ID"], "{ a }", "affected"],
  [["x: Int,", ""], "{ b }", "unaffected"],
  [["x: Int,", "x: Int!,"], "{ b }", "broken by ARG_CHANGED_TYPE_OPTIONAL_TO_REQUIRED"],
  [["x: Int,", "x: Int = 1,"], "{ b }", "affected"],
  [["x: Int,", "x: Int, z: Int!,"], "{ b }", "broken by REQUIRED_ARG_ADDED"],
  [["y: Int", ""], "{ b(f: { e: X }) }", "unaffected"],
  [["y: Int", ""], "query ($f: F) { b(f: $f) }", "affected"],
  [["y: Int", "y: Int z: Int!"], "{ b(f: { e: X }) }", "broken by REQUIRED_FIELD_ADDED_TO_INPUT_OBJECT"],
  [["X Y", "X"], "{ b(f: { e: X }) }", "unaffected"],
  [["X Y", "X"], "query ($f: F) { b(f: $f) }", "affected"],
  [["A | B", "B"], "{ u { ... on B { n } } }", "unaffected"],
  [["A | B", "B"], "{ u { ... on N { n } } }", "broken by TYPE_REMOVED_FROM_UNION"],
  [
    ["type B { n: Int }", "type B { n: Int! }"],
    "{ u { ... on A { n } ... on B { n } } }",
    "broken by FIELD_CHANGED_TYPE",
  ],
  [["directive @d on FIELD", ""], "{ a @d }", "broken by DIRECTIVE_REMOVED"],
  [["type Mutation { m: Int }", ""], "mutation { m }", "broken by TYPE_REMOVED"],
])("after the edit %j, %s is %s", (edit, text, verdict) => {
  expect(verdictOf(edit, text)).toBe(verdict);
});
