import { readFileSync } from "node:fs";
import { buildSubgraphSchema } from "@apollo/subgraph";
import { parse } from "graphql";
import { postageOf, products, root, users } from "./data.js";

const User = { __resolveReference: ({ id }) => users.find((user) => user.id === id) };
const Product = { __resolveReference: ({ sku }) => products.find((product) => product.sku === sku) };

const resolvers = {
  users: { Query: { users: (_, args) => root.users(args) }, User },
  products: { Query: { products: (_, args) => root.products(args) }, Product },
  inventory: {
    Product: {
      // Postage comes from the representation alone, so a gateway that drops a required field gets a wrong answer.
      __resolveReference: (given) => ({ ...given, available: Product.__resolveReference(given).available }),
      postage: postageOf,
    },
  },
  reviews: { User, Product },
};

/** Each subgraph's executable schema, by name. */
export const schemas = Object.entries(resolvers).map(([name, resolvers]) => {
  const typeDefs = parse(readFileSync(new URL(`${name}.graphql`, import.meta.url), "utf8"));
  return { name, schema: buildSubgraphSchema({ typeDefs, resolvers }) };
});
