import { createHash } from "node:crypto";
import {
  buildSchema,
  getNullableType,
  isAbstractType,
  isEnumType,
  isListType,
  isNonNullType,
  isObjectType,
  Kind,
  parse,
} from "graphql";
import { fed2 } from "../../support/graph.js";

/** One graph twice: as a plain schema, and split among subgraphs. Both get every value from `resolve`. */
const plainSdl = `
  type Query { me: User! user(n: Int): User products(first: Int = 2): [Product] search: [Hit!] media: [Media] nodes: [Node!] pick: Media shop: Shop }
  enum Currency { EUR USD }
  interface Node { id: ID! owner: User }
  interface Media { id: ID! title: String stars: Int! related: Media }
  union Hit = User | Product | Book
  type User implements Node { id: ID! name: String! nick: String owner: User reviews(first: Int): [Review!] greeting: String currency: Currency }
  type Product implements Node {
    id: ID! sku: String! owner: User name: String weight: Int price(currency: Currency = EUR): Int size: Size
    stock: Int! shipping: String duty: String insured: String volume: String reviews(first: Int): [Review] grid: [[Product]]
  }
  type Size { width: Int height: Int }
  type Review { id: ID! body: String! author: User product: Product! hit: Hit }
  type Book implements Media { id: ID! title: String stars: Int! related: Media pages: Int owner: User }
  type Film implements Media { id: ID! title: String stars: Int! related: Media minutes: Int! owner: User }
  type Shop { name: String owner: User best: Product query: Query }`;

export const subgraphSdls = {
  users: fed2(`type Query { me: User! user(n: Int): User shop: Shop @shareable nodes: [Node!] }
    enum Currency { EUR USD } interface Node { id: ID! owner: User } type Shop { name: String owner: User }
    type User implements Node @key(fields: "id") { id: ID! name: String! @shareable nick: String owner: User currency: Currency }
    type Product implements Node @key(fields: "id") { id: ID! owner: User }`),
  products: fed2(`type Query { products(first: Int = 2): [Product] shop: Shop @shareable }
    enum Currency { EUR USD } type Shop { best: Product query: Query } type Size @shareable { width: Int height: Int }
    type Product @key(fields: "id") @key(fields: "sku") {
      id: ID! sku: String! name: String weight: Int price(currency: Currency = EUR): Int size: Size grid: [[Product]]
    }`),
  stock: fed2(`enum Currency { EUR USD } type Size @shareable { width: Int height: Int }
    type Product @key(fields: "sku") {
      sku: String! weight: Int @external price(currency: Currency = EUR): Int @external size: Size @external stock: Int!
      shipping: String @requires(fields: "weight price(currency: USD)")
      duty: String @requires(fields: "price(currency: EUR)")
      volume: String @requires(fields: "size { width height }")
    }`),
  reviews: fed2(`type Query { search: [Hit!] pick: Media } union Hit = User | Product
    type Review @key(fields: "id") { id: ID! body: String! author: User @provides(fields: "name") product: Product! }
    type User @key(fields: "id") { id: ID! name: String! @external nick: String @external reviews(first: Int): [Review!] greeting: String @requires(fields: "nick") }
    type Product @key(fields: "id") { id: ID! shipping: String @external reviews(first: Int): [Review] insured: String @requires(fields: "shipping") }
    type Media @interfaceObject @key(fields: "id") { id: ID! stars: Int! related: Media }`),
  media: fed2(`type Query { media: [Media] } union Hit = User | Product | Book
    interface Media @key(fields: "id") { id: ID! title: String }
    type Book implements Media @key(fields: "id") { id: ID! title: String pages: Int owner: User }
    type Film implements Media @key(fields: "id") { id: ID! title: String minutes: Int! owner: User }
    type Review @key(fields: "id") { id: ID! hit: Hit }
    type User @key(fields: "id", resolvable: false) { id: ID! } type Product @key(fields: "id", resolvable: false) { id: ID! }`),
};

export const plainSchema = buildSchema(plainSdl);

/** With no non-null field, no error hides another, so this schema reports every error that an operation can meet. */
export const lenientSchema = buildSchema(plainSdl.replaceAll("!", ""));

/** What each `@requires` field reads: a field, with the arguments that it is called with. */
const requirements = {
  shipping: { weight: {}, price: { currency: "USD" } },
  duty: { price: { currency: "EUR" } },
  volume: { size: {} },
  greeting: { nick: {} },
  insured: { shipping: {} },
};

const objectOf = (type, n) => ({ __typename: type, id: `${type}:${n}` });
const typeOf = ({ id = "Query" }) => id.split(":")[0];

/** A value that depends only on its place and on the request's `seed`. With `faultRate`, some are null or errors. */
function valueAt(place, type, { seed, faultRate }, field) {
  const [roll, choice] = createHash("sha256").update(`${seed} ${place}`).digest();
  if (roll < faultRate * 128) return new Error(`${place} failed.`);
  if (roll < faultRate * 256) return isNonNullType(type) ? new Error(`${place} is missing.`) : null;
  if (roll > 240 && !isNonNullType(type)) return null;
  const inner = getNullableType(type);
  if (isListType(inner))
    return Array.from({ length: choice % 4 }, (_, index) =>
      valueAt(`${place}[${index}]`, inner.ofType, { seed, faultRate }, field),
    );
  if (isEnumType(inner)) return inner.getValues()[choice % 2].name;
  if (isAbstractType(inner)) {
    const possible = plainSchema.getPossibleTypes(inner).filter(({ name }) => field !== "search" || name !== "Book");
    return objectOf(possible[choice % possible.length].name, choice % 5);
  }
  if (inner.name === "Query") return {};
  if (isObjectType(inner)) return objectOf(inner.name, choice % 3);
  return inner.name === "Int" ? choice : `"${choice}" é`;
}

/** The inputs of a `@requires` field as a representation has them. It throws when one of them fails. */
function inputsOf(object, field, world) {
  const inputs = Object.entries(requirements[field]).map(([name, args]) => {
    const value = resolve(object, name, args, world);
    if (value instanceof Error) throw value;
    if (name !== "size" || !value) return [name, value];
    const size = Object.fromEntries(["width", "height"].map((side) => [side, resolve(value, side, {}, world)]));
    if (Object.values(size).some((side) => side instanceof Error)) throw new Error("The size failed.");
    return [name, size];
  });
  return Object.fromEntries(inputs);
}

const describeInputs = (inputs, field) =>
  JSON.stringify(
    Object.keys(requirements[field]).map((name) =>
      name === "size" && inputs.size ? [inputs.size.width, inputs.size.height] : inputs[name],
    ),
  );

export function resolve(object, field, args, world) {
  const id = object.id ?? object.sku?.slice(4);
  if (field === "id" || field === "sku") return field === "id" ? id : `sku-${id}`;
  if (Object.hasOwn(requirements, field)) return describeInputs(inputsOf(object, field, world), field);
  const { type } = plainSchema.getType(typeOf({ id })).getFields()[field];
  return valueAt(`${id}.${field}${JSON.stringify(args)}`, type, world, field);
}

/** A subgraph computes a `@requires` field from what it was sent, and from nothing else. */
export function resolversFor(sdl) {
  const resolvers = {
    Media: {
      __resolveReference: ({ id }) => ({ id, __typename: sdl.includes("interface Media") ? typeOf({ id }) : "Media" }),
    },
  };
  const resolver = (object, args, { headers }, { fieldName }) =>
    Object.hasOwn(requirements, fieldName)
      ? describeInputs(object, fieldName)
      : resolve(object ?? {}, fieldName, args, JSON.parse(headers.authorization));
  for (const { kind, name, fields } of parse(sdl).definitions) {
    if (kind !== Kind.OBJECT_TYPE_DEFINITION) continue;
    resolvers[name.value] = {
      ...resolvers[name.value],
      ...Object.fromEntries(fields.map((field) => [field.name.value, resolver])),
    };
  }
  if (!sdl.includes("Media")) delete resolvers.Media;
  return resolvers;
}
