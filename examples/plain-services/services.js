// Three small servers. Only stock knows of federation.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { buildSubgraphSchema } from "@apollo/subgraph";
import { buildSchema, graphql, parse } from "graphql";

const sdlOf = (name) => readFileSync(new URL(`${name}.graphql`, import.meta.url), "utf8");

const books = Array.from({ length: 100 }, (_, index) => ({ isbn: `${1000 + index}`, title: `Volume ${index + 1}` }));

const reviewsOf = (isbn) => [
  { stars: 1 + (Number(isbn) % 5), text: `A first look at ${isbn}` },
  { stars: 5, text: `A second look at ${isbn}` },
];

const services = {
  library: {
    schema: buildSchema(sdlOf("library")),
    rootValue: {
      books: ({ first }) => books.slice(0, first),
      // It answers in shelf order, whatever the order of the question.
      booksByIsbn: ({ isbns }) => books.filter(({ isbn }) => isbns.includes(isbn)),
    },
  },
  critics: {
    schema: buildSchema(sdlOf("critics")),
    rootValue: { reviewsForIsbn: ({ isbn, atLeast }) => reviewsOf(isbn).filter(({ stars }) => stars >= atLeast) },
  },
  stock: {
    schema: buildSubgraphSchema({
      typeDefs: parse(sdlOf("stock")),
      resolvers: {
        Query: { bestsellers: () => books.map(({ isbn }) => ({ isbn })).reverse() },
        Book: { copies: ({ isbn }) => Number(isbn) % 7 },
      },
    }),
  },
};

async function listen(name, onRequest) {
  const server = createServer(async (request, response) => {
    const { query = "", variables, operationName } = (await json(request).catch(() => undefined)) ?? {};
    onRequest(name, query);
    const result = await graphql({ ...services[name], source: query, variableValues: variables, operationName }).catch(
      ({ message }) => ({ errors: [{ message }] }),
    );
    response.writeHead(200, { "content-type": "application/json" }).end(JSON.stringify(result));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return server;
}

/** Starts the services on free loopback ports. `env` has their URLs, under the names that subgraphs.yaml reads. */
export async function startServices(onRequest) {
  const names = Object.keys(services);
  const servers = await Promise.all(names.map((name) => listen(name, onRequest)));
  const urls = servers.map((server) => `http://127.0.0.1:${server.address().port}/graphql`);
  return {
    env: Object.fromEntries(names.map((name, index) => [`${name.toUpperCase()}_URL`, urls[index]])),
    stop() {
      for (const server of servers) server.close().closeAllConnections();
    },
  };
}
