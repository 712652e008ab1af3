// A small graph whose commands print the optional keys.
import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { buildSchema, graphql } from "graphql";

const link =
  'extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key", "@tag", "@shareable"])';
const users = (fields) => `${link}
type Query { me: User @tag(name: "public") }
type User @key(fields: "id") @tag(name: "public") { id: ID! ${fields} }`;

export const schemas = {
  first: users("name: String age: Int"),
  wider: users("name: String age: Int bio: String"),
  breaking: users("age: Float"),
  unsatisfiable: `${link}\ntype User @shareable { id: ID! total: Int }`,
};

export const gatewayConfig = { explorer: true, response_cache: true, routes: { "GET /me": "me.graphql" } };

const contextLink =
  'extend schema @link(url: "https://specs.apollo.dev/federation/v2.8", import: ["@key", "@override", "@context", "@fromContext"])';

/** A second graph, whose plan has a label and a context. */
const labelled = {
  a: `${contextLink}
type Query { shop: Shop }
type Shop @key(fields: "id") @context(name: "shop") { id: ID! currency: String item: Item name: String }
type Item @key(fields: "id") { id: ID! price(currency: String @fromContext(field: "$shop { currency }")): Int }`,
  b: `${contextLink}
type Shop @key(fields: "id") { id: ID! name: String @override(from: "a", label: "moved") }`,
};

export const projectFiles = (url) => ({
  "users.graphql": schemas.first,
  "orders.graphql": `${link}\ntype User @key(fields: "id") { id: ID! total: Int }`,
  "me.graphql": "query Me { me { name total } }",
  "subgraphs.yaml": JSON.stringify({
    subgraphs: {
      users: { routing_url: url, schema: { file: "users.graphql" } },
      orders: { routing_url: url, schema: { file: "orders.graphql" } },
    },
    contracts: { public: { include: "public" } },
  }),
  "gateway.yaml": JSON.stringify(gatewayConfig),
  "conflict.graphql": `${link}\ntype User @key(fields: "id") { id: ID! age: String }`,
  "labelled.json": JSON.stringify({
    subgraphs: Object.fromEntries(
      Object.entries(labelled).map(([name, sdl]) => [name, { routing_url: url, schema: { sdl } }]),
    ),
  }),
});

/** Stands for both subgraphs: it gives its SDL, and a user's id. */
export async function startSubgraph() {
  const schema = buildSchema(
    "type Query { _service: Service me: User } type Service { sdl: String } type User { id: ID }",
  );
  const rootValue = { _service: { sdl: schemas.first }, me: { id: "1" } };
  const server = createServer(async (request, response) => {
    const { query: source } = JSON.parse(await text(request));
    response.setHeader("content-type", "application/json");
    response.end(JSON.stringify(await graphql({ schema, source, rootValue })));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { url: `http://127.0.0.1:${server.address().port}/graphql`, stop: () => server.close().closeAllConnections() };
}
