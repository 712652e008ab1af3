import { badInput } from "../bad-input.js";

const products = [
  { id: "1", name: "Kettle", price: { cents: 3900, currency: "EUR" }, weight: 1200 },
  { id: "2", name: "Teapot", price: { cents: 2400, currency: "EUR" }, weight: 800 },
  { id: "3", name: "Mug", price: { cents: 900, currency: "EUR" }, weight: 350 },
  { id: "4", name: "Tea chest", price: { cents: 5900, currency: "EUR" }, weight: 2500 },
  { id: "5", name: "Strainer", price: { cents: 500, currency: "EUR" }, weight: 40 },
];

const cursorOf = ({ id }) => Buffer.from(`product:${id}`).toString("base64url");

function pageOfProducts(first, after) {
  if (first < 0) throw badInput("first cannot be negative.");
  const start = products.findIndex((product) => cursorOf(product) === after) + 1;
  if (after && start === 0) throw badInput("after is not the cursor of a product.");

  const edges = products.slice(start, start + first).map((node) => ({ node, cursor: cursorOf(node) }));
  return {
    edges,
    pageInfo: {
      hasPreviousPage: start > 0,
      hasNextPage: start + edges.length < products.length,
      startCursor: edges.at(0)?.cursor,
      endCursor: edges.at(-1)?.cursor,
    },
  };
}

export function createProducts() {
  return {
    batches: {
      product: (ids) => ids.map((id) => products.find((product) => product.id === id) ?? null),
    },
    resolvers: {
      Query: {
        product: (_root, { id }, { loaders }) => loaders.product.load(id),
        products: (_root, { first, after }) => pageOfProducts(first ?? products.length, after),
      },
      Product: {
        __resolveReference: ({ id }, { loaders }) => loaders.product.load(id),
      },
    },
  };
}
