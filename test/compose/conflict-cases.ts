import { fed2, type Graph } from "../support/graph.js";

export interface ConflictCase {
  name: string;
  graph: Graph;
  /** Each error as `CODE coordinate file:line:column …`. */
  errors: string[];
  message?: string;
  help?: string;
}

const product = (fields: string, directives = '@key(fields: "id")') =>
  `\ntype Product ${directives} {\n  id: ID!\n  ${fields}\n}`;
const root = "\ntype Query { product: Product }";
const bystander = fed2(product("other: Int"));

export const conflictCases: ConflictCase[] = [
  {
    name: "a field's type, below a description",
    graph: {
      a: fed2(product('"In cents"\n  price: Int @shareable') + root),
      b: fed2(product("price: String @shareable")),
      c: bystander,
    },
    errors: ["FIELD_TYPE_MISMATCH Product.price a.graphql:5:3 b.graphql:4:3"],
    message: "Product.price is Int in a but String in b.",
    help: "Give the field the same type in both subgraphs, or rename one.",
  },
  {
    name: "a type that most subgraphs agree on",
    graph: { a: product("price: Int") + root, b: product("price: Float"), c: product("price: Int") },
    errors: ["FIELD_TYPE_MISMATCH Product.price a.graphql:4:3 b.graphql:4:3 c.graphql:4:3"],
    help: "Change it to Int in b, as in a and c",
  },
  {
    name: "a key field of a Federation 1 extension",
    graph: {
      a: product("name: String") + root,
      b: 'extend type Product @key(fields: "id") {\n id: Int! @external\n x: Int }',
    },
    errors: ["FIELD_TYPE_MISMATCH Product.id a.graphql:3:3 b.graphql:2:2"],
  },
  {
    name: "a subgraph in several files",
    graph: {
      a: {
        "a/root.graphql": fed2(`${root} # @key`),
        "a/product.graphql": product("x: Int"),
        "a/more.graphql": "\n\nextend type Product { name: String }",
      },
      b: fed2(product("name: String")),
    },
    errors: ["INVALID_FIELD_SHARING Product.name a/more.graphql:3:23 b.graphql:4:3"],
    help: '@override(from: "a") in b',
  },
  {
    name: "a renamed root type",
    graph: { a: fed2("schema { query: Root }\ntype Root { n: Int }"), b: "type Query { n: Int }" },
    errors: ["INVALID_FIELD_SHARING Query.n a.graphql:2:13 b.graphql:1:14"],
    help: 'add @shareable in a. Add "@shareable" to the @link import list in a too.',
  },
  {
    name: "sharing, where a third subgraph only refers to the field",
    graph: {
      a: fed2(product("name: String @shareable") + root),
      b: fed2(product("name: String")),
      c: fed2(product('name: String @external\n  slug: String @requires(fields: "name")')),
    },
    errors: ["INVALID_FIELD_SHARING Product.name a.graphql:4:3 b.graphql:4:3"],
    message: "Product.name is resolved by a and b, but is not @shareable in b.",
  },
  {
    name: "a forgotten key",
    graph: { a: fed2(product("name: String") + root), b: fed2(product("stock: Int", "")) },
    errors: ["INVALID_FIELD_SHARING Product.id a.graphql:3:3 b.graphql:3:3"],
    help: 'Add @key(fields: "id") to Product in b',
  },
  {
    name: "a misspelt override",
    graph: {
      products: fed2(product("name: String") + root),
      names: fed2(product('name: String @override(from: "product")')),
    },
    errors: ["INVALID_FIELD_SHARING Product.name names.graphql:4:3 products.graphql:4:3"],
    help: 'write @override(from: "products")',
  },
  {
    name: "two overrides",
    graph: { a: fed2(product('n: Int @override(from: "b")') + root), b: fed2(product('n: Int @override(from: "a")')) },
    errors: [
      "OVERRIDE_SOURCE_HAS_OVERRIDE Product.n a.graphql:4:10 b.graphql:4:10",
      "INVALID_FIELD_SHARING Product.n a.graphql:4:3 b.graphql:4:3",
    ],
  },
  {
    name: "an override of a field with @requires",
    graph: {
      a: fed2(product("w: Int") + root),
      b: fed2(product('w: Int @external\n  n: Int @shareable @requires(fields: "w")')),
      c: fed2(product('n: Int @shareable @override(from: "b")')),
    },
    errors: ["OVERRIDE_COLLISION_WITH_ANOTHER_DIRECTIVE Product.n c.graphql:4:21 b.graphql:5:21"],
  },
  {
    name: "kinds, with an extension as one side",
    graph: {
      a: `${product("x: Int")}${root}`,
      b: 'extend type Product @key(fields: "id") { id: ID! @external y: Int }',
      c: "\nenum Product { A }",
    },
    errors: ["TYPE_KIND_MISMATCH Product a.graphql:2:6 b.graphql:1:13 c.graphql:2:6"],
    message: "Product is an object type in a and b but an enum in c.",
  },
  {
    name: "defaults, where one subgraph gives none",
    graph: {
      a: "type Query { n(x: Int = 1): Int }",
      b: "type Query { n(x: Int = 2): Int }",
      c: "type Query { n(x: Int): Int }",
    },
    errors: ["FIELD_ARGUMENT_DEFAULT_MISMATCH Query.n(x:) a.graphql:1:16 b.graphql:1:16"],
    message: "Query.n(x:) defaults to 1 in a but 2 in b.",
  },
  {
    name: "an argument's type",
    graph: { a: "type Query { n(x: Int): Int }", b: "type Query { n(x: ID): Int }" },
    errors: ["FIELD_ARGUMENT_TYPE_MISMATCH Query.n(x:) a.graphql:1:16 b.graphql:1:16"],
  },
  {
    name: "a required argument",
    graph: { a: "type Query { n(x: Int!): Int }", b: "type Query { n: Int }", c: "type Query { n(x: Int): Int }" },
    errors: ["REQUIRED_ARGUMENT_MISSING_IN_SOME_SUBGRAPH Query.n(x:) a.graphql:1:16 b.graphql:1:14"],
    help: "Add `x: Int!` in b.",
  },
  {
    name: "a required input field",
    graph: {
      a: "input F { x: Int! y: Int }\ntype Query { a(f: F): Int }",
      b: "input F { y: Int }\ntype Query { b(f: F): Int }",
    },
    errors: ["REQUIRED_INPUT_FIELD_MISSING_IN_SOME_SUBGRAPH F.x a.graphql:1:11 b.graphql:1:7"],
  },
  {
    name: "inputs with nothing in common",
    graph: { a: "input F { x: Int }\ntype Query { a(f: F): Int }", b: "input F { y: Int }" },
    errors: ["EMPTY_MERGED_INPUT_TYPE F a.graphql:1:7 b.graphql:1:7"],
  },
  {
    name: "an enum that is input and output",
    graph: { a: "enum E { A B }\ntype Query { a(e: E): Int }", b: "enum E { A }\ntype Query { b: E }" },
    errors: ["ENUM_VALUE_MISMATCH E.B a.graphql:1:12 b.graphql:1:6"],
    help: "Add B to E in b",
  },
  {
    name: "an external copy, beside one that matches",
    graph: {
      a: fed2(product("w: Int") + root),
      b: fed2(product('w: Float @external\n  b: Int @requires(fields: "w")')),
      c: fed2(product('w: Int @external\n  c: Int @requires(fields: "w")')),
    },
    errors: ["EXTERNAL_TYPE_MISMATCH Product.w a.graphql:4:3 b.graphql:4:3"],
  },
  {
    name: "an external copy without an argument",
    graph: {
      a: fed2(product("w(unit: ID): Int") + root),
      b: fed2(product('w: Int @external\n  b: Int @requires(fields: "w")')),
    },
    errors: ["EXTERNAL_ARGUMENT_MISSING Product.w(unit:) a.graphql:4:5 b.graphql:4:3"],
  },
  {
    name: "an external field that nobody resolves",
    graph: {
      a: fed2(product("weight: Int") + root),
      b: fed2(product('wieght: Int @external\n  b: Int @requires(fields: "wieght")')),
    },
    errors: ["EXTERNAL_MISSING_ON_BASE Product.wieght b.graphql:4:3"],
    help: "Did you mean weight?",
  },
  {
    name: "a Federation 1 extension of nothing",
    graph: {
      a: product("x: Int") + root,
      b: '\ntype Prodcut @extends @key(fields: "id") { id: ID! @external y: Int }',
    },
    errors: ["EXTENSION_WITH_NO_BASE Prodcut b.graphql:2:6"],
    help: "Did you mean Product?",
  },
  {
    name: "an interface field that an implementation lacks",
    graph: {
      a: "interface Node { id: ID }\ntype T implements Node { id: ID }\ntype Query { n: Node }",
      b: "interface Node { id: ID age: Int }",
    },
    errors: ["INTERFACE_FIELD_NO_IMPLEM Node.age b.graphql:1:25 a.graphql:2:6"],
  },
  {
    name: "a hidden type in use",
    graph: {
      a: fed2(product("x: Int") + root),
      b: fed2(product("y: Int", '@key(fields: "id") @inaccessible')),
      c: bystander,
    },
    errors: ["REFERENCED_INACCESSIBLE Product b.graphql:2:6 a.graphql:6:14"],
  },
  {
    name: "a key on a missing field, in Federation 1",
    graph: { a: product("x: Int", '@key(fields: ["idd"])') + root },
    errors: ["KEY_INVALID_FIELDS Product a.graphql:2:14"],
    help: "Did you mean id?",
  },
  {
    name: "a required field that is not declared",
    graph: { a: fed2(product("weight: Int!") + root), b: fed2(product('b: Int @requires(fields: "weight")')) },
    errors: ["REQUIRES_INVALID_FIELDS Product.b b.graphql:4:10"],
    help: "Add `weight: Int! @external` to Product in b, to match a.",
  },
  {
    name: "a type from another subgraph",
    graph: { a: fed2(product("x: Int") + root), b: fed2("\ntype Query { top: [Product] }") },
    errors: ["INVALID_GRAPHQL Query.top b.graphql:2:20"],
    help: "Product is in a, but each subgraph must define",
  },
  {
    name: "a directive that is not imported",
    graph: { a: `${fed2("")}\ntype Query { n: Int @shareable }` },
    errors: ["INVALID_GRAPHQL Query.n a.graphql:2:21"],
    help: 'Add "@shareable" to the import list',
  },
  {
    name: "a type defined in two files",
    graph: { a: { "one.graphql": "type Query { a: Int }", "two.graphql": "\ntype Query { b: Int }" } },
    errors: ["INVALID_GRAPHQL Query one.graphql:1:6 two.graphql:2:6"],
    help: "extend type",
  },
  {
    name: "a union's member that is an enum elsewhere, and the conflict behind it",
    graph: {
      a: "enum X { A }\ntype Query { a: X n: Int }",
      b: "type X { n: Int }\nunion U = X\ntype Query { b: U n: ID }",
    },
    errors: [
      "TYPE_KIND_MISMATCH X a.graphql:1:6 b.graphql:1:6",
      "FIELD_TYPE_MISMATCH Query.n a.graphql:2:19 b.graphql:3:19",
    ],
    message: "X is an enum in a but an object type in b.",
  },
  {
    name: "an implemented interface that is an object type elsewhere",
    graph: {
      a: "type X { n: Int }\ntype Query { a: X }",
      b: "interface X { n: Int }\ntype B implements X { n: Int }\ntype Query { b: X }",
    },
    errors: ["TYPE_KIND_MISMATCH X a.graphql:1:6 b.graphql:1:11"],
  },
  {
    name: "an interface that implements another in one subgraph only",
    graph: {
      a: "type A implements X { n: Int }\ninterface X { n: Int }\ntype Query { a: X }",
      b: "interface X implements I { n: Int }\ninterface I { n: Int }\ntype Query { b: X }",
    },
    errors: ["INVALID_GRAPHQL A a.graphql:1:6 b.graphql:1:11"],
    message: "A implements X in a but not I, which X implements in b.",
  },
  {
    name: "a default that merging takes out of its enum",
    graph: { a: "type Query { a(e: E = A): Int }\nenum E { A B }", b: "type Query { b(e: E): Int }\nenum E { B }" },
    errors: ["INVALID_GRAPHQL Query.a(e:) a.graphql:1:16"],
    help: "Add those in this default to E in every subgraph",
  },
  {
    name: "a Query that is an interface",
    graph: { a: fed2("\ninterface Query { n: Int }") },
    errors: ["INVALID_GRAPHQL Query a.graphql:2:11"],
    help: "type Query",
  },
  {
    name: "a federation version from the future",
    graph: { a: fed2("\ntype Query { n: Int }", "2.99") },
    errors: ["UNKNOWN_FEDERATION_LINK_VERSION - a.graphql:1:15"],
  },
  {
    name: "a field behind no key, with a subgraph that is only a detour",
    graph: { a: fed2(product("x: Int") + root), b: fed2(product("stock: Int", "@shareable")), c: bystander },
    errors: ["SATISFIABILITY_ERROR Product.stock b.graphql:4:3 b.graphql:2:6 a.graphql:6:14"],
    message: "Product.stock cannot be reached from a: Product has no @key in b.",
    help: 'Add @key(fields: "id") to Product in b',
  },
  {
    name: "a key that is not resolvable",
    graph: {
      a: fed2(product("x: Int") + root),
      b: fed2(product("stock: Int", '@key(fields: "id", resolvable: false)')),
    },
    errors: ["SATISFIABILITY_ERROR Product.stock b.graphql:4:3 b.graphql:2:14 a.graphql:6:14"],
    help: "Remove resolvable: false",
  },
  {
    name: "a key that cannot be supplied, in Federation 1",
    graph: { a: product("x: Int") + root, b: '\ntype Product @key(fields: "sku") {\n  sku: ID! }' },
    errors: ["SATISFIABILITY_ERROR Product.sku b.graphql:3:3 b.graphql:2:14 a.graphql:6:14"],
    help: 'Add @key(fields: "id") to Product in b, with Product.id and a reference resolver.',
  },
  {
    name: "a requirement that cannot be fetched",
    graph: {
      a: fed2(product("x: Int") + root),
      b: fed2(product("w: Int @inaccessible", "@shareable")),
      c: fed2(product('w: Int @external\n  cost: Int @requires(fields: "w")')),
      d: bystander,
    },
    errors: ["SATISFIABILITY_ERROR Product.cost c.graphql:5:13 b.graphql:4:3 b.graphql:2:6 a.graphql:6:14"],
    help: 'Add @key(fields: "id") to Product in b',
  },
  {
    name: "connectors",
    graph: {
      a: `${fed2("", "2.10")}\n  @link(url: "https://specs.apollo.dev/connect/v0.1", import: ["@connect"])\ntype Query { n: Int @connect(http: { GET: "http://127.0.0.1:1" }, selection: "n") }`,
    },
    errors: ["FEATURE_NOT_SERVED - a.graphql:2:3"],
  },
  {
    name: "a fault in each of the composer's stages",
    graph: {
      a: fed2(
        `${product("price: Int @shareable\n  name: String\n  secret: Secret")}${root}\ntype Secret @inaccessible { x: Int }`,
      ),
      b: fed2(product("price: String @shareable\n  name: String")),
      c: fed2(product("stock: Int", "@shareable")),
      d: "type Query { broken: }",
      e: fed2('\ntype Shop @key(fields: "nope") { id: ID }'),
    },
    errors: [
      "INVALID_GRAPHQL - d.graphql:1:22",
      "KEY_INVALID_FIELDS Shop e.graphql:2:11",
      "FIELD_TYPE_MISMATCH Product.price a.graphql:4:3 b.graphql:4:3",
      "INVALID_FIELD_SHARING Product.name a.graphql:5:3 b.graphql:5:3",
      "REFERENCED_INACCESSIBLE Secret a.graphql:9:6 a.graphql:6:3",
      "SATISFIABILITY_ERROR Product.stock c.graphql:4:3 c.graphql:2:6 a.graphql:8:14",
    ],
  },
  {
    name: "a conflict with a subgraph that has faults of its own",
    graph: {
      a: fed2(product("price: Int @shareable") + root),
      b: fed2(product("price: ID @shareable\n  x: Nope\n  y: Nada\n  z: Int @wat")),
    },
    errors: [
      "INVALID_GRAPHQL Product.x b.graphql:5:6",
      "INVALID_GRAPHQL Product.y b.graphql:6:6",
      "INVALID_GRAPHQL Product.z b.graphql:7:10",
      "FIELD_TYPE_MISMATCH Product.price a.graphql:4:3 b.graphql:4:3",
    ],
  },
  {
    name: "nothing that a broken subgraph may settle",
    graph: {
      a: `${product("w: Int")}${root} {`,
      b: 'extend type Product @key(fields: "id") { id: ID! @external w: Int @external c: Int @requires(fields: "w") }',
      c: fed2(product('w: Int @external\n  d: Int @requires(fields: "w")')),
    },
    errors: ["INVALID_GRAPHQL - a.graphql:6:34"],
  },
];
