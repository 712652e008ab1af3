import { fed2, type Graph } from "../../support/graph.js";

/** Two graphs, and each change from one to the other and back, as `criticality CODE coordinate`. */
export interface ChangeCase {
  old: Graph;
  new: Graph;
  forth: string[];
  back: string[];
}

const edit =
  (template: (part: string) => Graph) =>
  (old, now, forth, back): ChangeCase => ({
    old: template(old),
    new: template(now),
    forth: [forth].flat(),
    back: [back].flat(),
  });

const schema = edit((sdl) => ({ a: `type Query { a: Int } type A { x: Int } type B { x: Int } ${sdl}` }));
const field = edit((sdl) => ({ a: `type Query { a: Int ${sdl} }` }));
const argument = edit((sdl) => ({ a: `scalar Json input P { x: Int y: [ID] } type Query { f(a: Int ${sdl}): Int }` }));
const input = edit((sdl) => ({ a: `input I { a: Int ${sdl} } type Query { f(i: I): Int }` }));
const value = edit((sdl) => ({ a: `enum E { A ${sdl} } type Query { e: E }` }));
const guarded = edit((directives) => ({ a: fed2(`type Query { a: Int f: Int ${directives} }`) }));
const pair = edit(([a, b]) => ({
  a: fed2(`type Query { t: T } type T @key(fields: "id") { id: ID! w: Int @shareable ${a} }`),
  b: fed2(`type T @key(fields: "id") { id: ID! ${b} }`),
}));
const keyed = edit((keys) => ({
  a: fed2(`type Query { t: T } type T @key(fields: "id") ${keys} { id: ID! sku: ID }`),
}));
const both = (change: string): [string, string] => [change, change];

export const changeCases: ChangeCase[] = [
  schema("", "scalar S", "safe TYPE_ADDED S", "breaking TYPE_REMOVED S"),
  schema("scalar S", "enum S { A }", ...both("breaking TYPE_CHANGED_KIND S")),
  schema("scalar S", '"Hi" scalar S', ...both("safe TYPE_DESCRIPTION_CHANGE S")),
  schema("union U = A", "union U = A | B", "dangerous TYPE_ADDED_TO_UNION U", "breaking TYPE_REMOVED_FROM_UNION U"),
  schema("union U = A | B", "union U = B | A", [], []),
  schema(
    "interface N { x: Int } type C { x: Int }",
    "interface N { x: Int } type C implements N { x: Int }",
    "dangerous TYPE_ADDED_TO_INTERFACE C",
    "breaking TYPE_REMOVED_FROM_INTERFACE C",
  ),
  schema(
    "interface N { x: Int }",
    "interface N { x: Int } type C implements N { x: Int }",
    ["dangerous TYPE_ADDED_TO_INTERFACE C", "safe TYPE_ADDED C"],
    "breaking TYPE_REMOVED C",
  ),
  schema(
    'scalar S @specifiedBy(url: "a:1")',
    'scalar S @specifiedBy(url: "a:2")',
    ...both("dangerous SCALAR_SPECIFICATION_CHANGE S"),
  ),
  schema(
    "input I { x: Int }",
    "directive @oneOf on INPUT_OBJECT input I @oneOf { x: Int }",
    "breaking ONE_OF_ADDED I",
    "safe ONE_OF_REMOVED I",
  ),
  schema("input I { x: Int }", "input I @oneOf { x: Int }", "breaking ONE_OF_ADDED I", "safe ONE_OF_REMOVED I"),

  field("", "f: Float", "safe FIELD_ADDED Query.f", "breaking FIELD_REMOVED Query.f"),
  field("f: Int", "f: Int!", "safe FIELD_CHANGED_TYPE Query.f", "breaking FIELD_CHANGED_TYPE Query.f"),
  field("f: [[Int]!]", "f: [[Int!]!]!", "safe FIELD_CHANGED_TYPE Query.f", "breaking FIELD_CHANGED_TYPE Query.f"),
  field("f: [Int]!", "f: [Int!]", ...both("breaking FIELD_CHANGED_TYPE Query.f")),
  field("f: Int", "f: [Int]", ...both("breaking FIELD_CHANGED_TYPE Query.f")),
  field("f: ID", "f: String", ...both("breaking FIELD_CHANGED_TYPE Query.f")),
  field('"Old" f: Int', '"New" f: Int', ...both("safe FIELD_DESCRIPTION_CHANGE Query.f")),
  field("f: Int", "f: Int @deprecated", "safe FIELD_DEPRECATED Query.f", "safe FIELD_DEPRECATION_REMOVED Query.f"),
  field(
    "f: Int @deprecated",
    'f: Int @deprecated(reason: "a")',
    ...both("safe FIELD_DEPRECATED_REASON_CHANGE Query.f"),
  ),

  argument("", "x: Int!", "breaking REQUIRED_ARG_ADDED Query.f(x:)", "breaking ARG_REMOVED Query.f(x:)"),
  argument("", "x: Int", "safe OPTIONAL_ARG_ADDED Query.f(x:)", "breaking ARG_REMOVED Query.f(x:)"),
  argument("", "x: Int! = 1", "safe OPTIONAL_ARG_ADDED Query.f(x:)", "breaking ARG_REMOVED Query.f(x:)"),
  argument(
    "x: Int!",
    "x: Int",
    "safe ARG_CHANGED_TYPE Query.f(x:)",
    "breaking ARG_CHANGED_TYPE_OPTIONAL_TO_REQUIRED Query.f(x:)",
  ),
  argument("x: [Int!]", "x: [Int]", "safe ARG_CHANGED_TYPE Query.f(x:)", "breaking ARG_CHANGED_TYPE Query.f(x:)"),
  argument("x: Int", "x: [Int]", ...both("breaking ARG_CHANGED_TYPE Query.f(x:)")),
  argument("x: Int = 1", "x: Int = 2", ...both("dangerous ARG_DEFAULT_VALUE_CHANGE Query.f(x:)")),
  argument("x: Int", "x: Int = 2", ...both("dangerous ARG_DEFAULT_VALUE_CHANGE Query.f(x:)")),
  argument(
    "x: Int!",
    "x: Int! = 2",
    "safe ARG_DEFAULT_VALUE_CHANGE Query.f(x:)",
    "breaking ARG_DEFAULT_VALUE_CHANGE Query.f(x:)",
  ),
  argument(
    "x: Json = 9007199254740993",
    "x: Json = 9007199254740992",
    ...both("dangerous ARG_DEFAULT_VALUE_CHANGE Query.f(x:)"),
  ),
  argument("x: P = { x: 1, y: 2 } z: Float = 1", 'x: P = { y: ["2"], x: 1 } z: Float = 1.0', [], []),
  argument("x: Int", '"Hi" x: Int', ...both("safe ARG_DESCRIPTION_CHANGE Query.f(x:)")),
  argument(
    "x: Int",
    "x: Int @deprecated",
    "safe ARG_DEPRECATED Query.f(x:)",
    "safe ARG_DEPRECATION_REMOVED Query.f(x:)",
  ),
  argument(
    "x: Int @deprecated",
    'x: Int @deprecated(reason: "a")',
    ...both("safe ARG_DEPRECATED_REASON_CHANGE Query.f(x:)"),
  ),

  input(
    "",
    "x: Int!",
    "breaking REQUIRED_FIELD_ADDED_TO_INPUT_OBJECT I.x",
    "breaking FIELD_REMOVED_FROM_INPUT_OBJECT I.x",
  ),
  input(
    "",
    "x: Int! = 1",
    "safe OPTIONAL_FIELD_ADDED_TO_INPUT_OBJECT I.x",
    "breaking FIELD_REMOVED_FROM_INPUT_OBJECT I.x",
  ),
  input(
    "x: Int!",
    "x: Int",
    "safe FIELD_ON_INPUT_OBJECT_CHANGED_TYPE I.x",
    "breaking FIELD_ON_INPUT_OBJECT_CHANGED_TYPE I.x",
  ),
  input("x: Int = 1", "x: Int = 2", ...both("dangerous INPUT_OBJECT_FIELD_DEFAULT_VALUE_CHANGE I.x")),
  input(
    "x: Int",
    "x: Int = 2",
    "dangerous INPUT_OBJECT_FIELD_DEFAULT_VALUE_ADDED I.x",
    "dangerous INPUT_OBJECT_FIELD_DEFAULT_VALUE_REMOVED I.x",
  ),
  input(
    "x: Int!",
    "x: Int! = 2",
    "safe INPUT_OBJECT_FIELD_DEFAULT_VALUE_ADDED I.x",
    "breaking INPUT_OBJECT_FIELD_DEFAULT_VALUE_REMOVED I.x",
  ),

  value("", "B", "dangerous VALUE_ADDED_TO_ENUM E.B", "breaking VALUE_REMOVED_FROM_ENUM E.B"),
  value("B", '"Hi" B', ...both("safe ENUM_VALUE_DESCRIPTION_CHANGE E.B")),
  value("B", "B @deprecated", "safe ENUM_DEPRECATED E.B", "safe ENUM_DEPRECATION_REMOVED E.B"),
  value("B @deprecated", 'B @deprecated(reason: "a")', ...both("safe ENUM_DEPRECATED_REASON_CHANGE E.B")),

  schema("", "directive @d on FIELD", "safe DIRECTIVE_ADDED @d", "breaking DIRECTIVE_REMOVED @d"),
  schema("directive @d on FIELD", '"Hi" directive @d on FIELD', ...both("safe DIRECTIVE_DESCRIPTION_CHANGE @d")),
  schema(
    "directive @d on FIELD",
    "directive @d on FIELD | QUERY",
    "safe DIRECTIVE_LOCATION_ADDED @d",
    "breaking DIRECTIVE_LOCATION_REMOVED @d",
  ),
  schema(
    "directive @d on FIELD",
    "directive @d repeatable on FIELD",
    "safe DIRECTIVE_REPEATABLE_ADDED @d",
    "breaking DIRECTIVE_REPEATABLE_REMOVED @d",
  ),
  schema(
    "directive @d on FIELD",
    "directive @d(x: Int!) on FIELD",
    "breaking REQUIRED_DIRECTIVE_ARG_ADDED @d(x:)",
    "breaking DIRECTIVE_ARG_REMOVED @d(x:)",
  ),
  schema(
    "directive @d(x: Int!) on FIELD",
    "directive @d(x: Int) on FIELD",
    "safe ARG_CHANGED_TYPE @d(x:)",
    "breaking ARG_CHANGED_TYPE_OPTIONAL_TO_REQUIRED @d(x:)",
  ),

  {
    old: { a: "type Query { a: Int }" },
    new: { a: "type Query { a: Int }", b: "type Query { a: Int }" },
    forth: ["dangerous FIELD_OWNER_CHANGED Query.a", "safe SUBGRAPH_ADDED b"],
    back: ["dangerous SUBGRAPH_REMOVED b", "safe FIELD_OWNER_CHANGED Query.a"],
  },
  keyed("", '@key(fields: "sku")', "safe KEY_ADDED T", "dangerous KEY_REMOVED T"),
  keyed('@key(fields: "id sku")', '@key(fields: " id,  sku ")', [], []),
  keyed('@key(fields: "sku")', '@key(fields: "sku", resolvable: false)', ...both("dangerous KEY_RESOLVABLE_CHANGED T")),
  pair(["n: Int", ""], ["", "n: Int"], ...both("dangerous FIELD_OWNER_CHANGED T.n")),
  pair(["n: Int", ""], ["n: Int", 'n: Int @override(from: "a")'], ...both("dangerous FIELD_OWNER_CHANGED T.n")),
  pair(["n: Int", 'n: Int @override(from: "a")'], ["", "n: Int"], [], []),
  pair(
    ["n: Int", 'n: Int @override(from: "a", label: "percent(1)")'],
    ["n: Int", 'n: Int @override(from: "a", label: "percent(50)")'],
    ...both("dangerous OVERRIDE_LABEL_CHANGED T.n"),
  ),
  pair(
    ["", "n: Int"],
    ["", 'w: Int @external n: Int @requires(fields: "w")'],
    ...both("dangerous REQUIRES_CHANGED T.n"),
  ),
  pair(["", "t: T"], ["", 'w: Int @external t: T @provides(fields: "w")'], ...both("dangerous PROVIDES_CHANGED T.t")),

  guarded("", "@authenticated", "dangerous AUTHENTICATED_ADDED Query.f", "dangerous AUTHENTICATED_REMOVED Query.f"),
  guarded("", '@policy(policies: [["p"]])', "dangerous POLICY_TIGHTENED Query.f", "dangerous POLICY_LOOSENED Query.f"),
  ...[
    ['[["a"]]', '[["a", "b"]]'],
    ['[["a"], ["b"]]', '[["a"]]'],
  ].map(([loose, tight]) =>
    guarded(
      `@requiresScopes(scopes: ${loose})`,
      `@requiresScopes(scopes: ${tight})`,
      "dangerous SCOPES_TIGHTENED Query.f",
      "dangerous SCOPES_LOOSENED Query.f",
    ),
  ),
  guarded(
    '@requiresScopes(scopes: [["a"]])',
    '@requiresScopes(scopes: [["b"]])',
    ...both("dangerous SCOPES_LOOSENED Query.f"),
  ),
  guarded('@requiresScopes(scopes: [["a", "b"], ["c"]])', '@requiresScopes(scopes: [["c"], ["b", "a"]])', [], []),
  guarded(
    "@authenticated",
    '@requiresScopes(scopes: [["a"]])',
    "dangerous SCOPES_TIGHTENED Query.f",
    "dangerous SCOPES_LOOSENED Query.f",
  ),
  // The gateway takes an empty list for a login.
  ...[
    ["@requiresScopes(scopes: [[]])", "SCOPES"],
    ["@requiresScopes(scopes: [])", "SCOPES"],
    ['@requiresScopes(scopes: [["a"], []])', "SCOPES"],
    ["@policy(policies: [[]])", "POLICY"],
  ].flatMap(([empty, kind]) => [
    guarded("", empty, `dangerous ${kind}_TIGHTENED Query.f`, `dangerous ${kind}_LOOSENED Query.f`),
    guarded("@authenticated", empty, [], []),
  ]),
  {
    old: { a: fed2("type Query { t: T } type T { n: Int @authenticated }") },
    new: { a: fed2("type Query { t: T } type T @authenticated { n: Int }") },
    forth: ["dangerous AUTHENTICATED_ADDED T"],
    back: ["dangerous AUTHENTICATED_REMOVED T"],
  },
  guarded(
    "@inaccessible",
    "",
    ["dangerous INACCESSIBLE_REMOVED Query.f", "safe FIELD_ADDED Query.f"],
    "breaking FIELD_REMOVED Query.f",
  ),
];
