import { createOrders } from "./orders/resolvers.js";
import { createProducts } from "./products/resolvers.js";
import { createReviews } from "./reviews/resolvers.js";
import { startSubgraph } from "./subgraph-server.js";
import { createUsers } from "./users/resolvers.js";

export const subgraphs = { users: createUsers, products: createProducts, orders: createOrders, reviews: createReviews };

/** `USERS_PORT` and so on: the variables that subgraphs.yaml builds its URLs from. */
export const portVariableOf = (name) => `${name.toUpperCase()}_PORT`;

/**
 * Starts the four subgraphs with fresh data, each on its port in `ports` or else on a free one.
 * `onBatch` is told of each batch of look-ups. The `env` that is returned points subgraphs.yaml at these servers.
 */
export async function startShop({ ports = {}, onBatch = () => {} } = {}) {
  const servers = await Promise.all(
    Object.entries(subgraphs).map(async ([name, create]) => ({
      name,
      ...(await startSubgraph(name, create(), {
        port: ports[name] ?? 0,
        onBatch: (batch) => onBatch({ subgraph: name, ...batch }),
      })),
    })),
  );
  return {
    urls: Object.fromEntries(servers.map(({ name, url }) => [name, url])),
    env: Object.fromEntries(servers.map(({ name, url }) => [portVariableOf(name), new URL(url).port])),
    stop: () => Promise.all(servers.map(({ stop }) => stop())),
  };
}
