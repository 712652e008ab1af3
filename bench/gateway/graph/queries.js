import { PRODUCTS_PER_TOWN, TOWNS, USERS_PER_TOWN } from "./data.js";

const heavyQuery = `
query Heavy($users: Int!, $products: Int!) {
  users(first: $users) {
    ...Person
    reviews { ...Opinion product { ...Item
      reviews { ...Opinion author { ...Person
        reviews { ...Opinion product { ...Item } }
      } }
    } }
  }
  products(first: $products) {
    ...Item
    reviews { ...Opinion author { ...Person
      reviews { ...Opinion product { ...Item } }
    } }
  }
}
fragment Person on User { id handle name city }
fragment Item on Product { sku title cents grams available postage }
fragment Opinion on Review { id stars text }`;

const heavyOver = (towns) => ({
  query: heavyQuery,
  variables: { users: USERS_PER_TOWN * towns, products: PRODUCTS_PER_TOWN * towns },
});

/** The bodies of the client's requests. */
export const queries = {
  heavy: heavyOver(1),
  tenfold: heavyOver(TOWNS),
  light: { query: "query Light { products(first: 5) { sku title cents available } }" },
};
