import { expect, it } from "vitest";
import { coordinatesOf, federated, findingsFor, placesIn } from "../../../support/lint.js";

const CODE = "DEPENDENCY_ON_DEPRECATED_FIELD";
const find = (graph) => findingsFor(CODE, federated(graph));
const OLD = '@deprecated(reason: "Use mass.")';
const root = "type Query { item: Item }";

it("shows the @requires and the deprecated field", () => {
  const found = find({
    products: `${root} type Item @key(fields: "id") { id: ID!\nweight: Int ${OLD} size: Int ${OLD} }`,
    orders: `type Item @key(fields: "id") { id: ID! weight: Int @external\nfee: Int @requires(fields: "weight") }`,
  });
  expect(found.map(({ message }) => message)).toEqual([
    'orders requires Item.weight to resolve Item.fee, but products deprecated that field: "Use mass."',
  ]);
  expect(placesIn(found[0])).toEqual(["orders.graphql:2:10", "products.graphql:2:1"]);
});

it("looks into nested selections and fragments", () => {
  const types = (mark, old) =>
    `interface Pack { id: ID } type Box implements Pack { id: ID @shareable depth: Int ${mark} ${old} }`;
  const found = find({
    products: `${root} type Item @key(fields: "id") { id: ID! pack: Pack } ${types("", OLD)}`,
    orders: `type Item @key(fields: "id") { id: ID! pack: Pack @external
      fee: Int @requires(fields: "pack { ... on Box { depth } }") } ${types("@external", "")}`,
  });
  expect(coordinatesOf(found)).toEqual(["Box.depth"]);
});

it.each(["", OLD])("blames the subgraph that still keys on a field, and not the owner that retires it (%s)", (copy) => {
  const found = find({
    products: `${root} type Item @key(fields: "id") @key(fields: "sku") { id: ID! sku: ID! ${OLD} }`,
    orders: `type Item @key(fields: "sku") { sku: ID! ${copy} fee: Int }`,
  });
  expect(found.map(({ message }) => message)).toEqual([expect.stringMatching(/^orders keys Item on Item.sku/)]);
});

it("reads Federation 1 and nested keys", () => {
  const found = findingsFor(CODE, {
    products: `${root} type Item @key(fields: "shop { id }") { shop: Shop! } type Shop { id: ID! ${OLD} }`,
    orders: `extend type Item @key(fields: "shop { id }") { shop: Shop! @external fee: Int } type Shop { id: ID! }`,
  });
  expect(coordinatesOf(found)).toEqual(["Shop.id"]);
});

it("leaves alone a deprecation on a mere reference, and a key that only its owner uses", () => {
  const found = find({
    products: `${root} type Item @key(fields: "id") @key(fields: "sku") { id: ID! sku: ID ${OLD} }`,
    orders: `type Query { sold: Item } type Item @key(fields: "id", resolvable: false) { id: ID! ${OLD} }`,
  });
  expect(found).toEqual([]);
});
