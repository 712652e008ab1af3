import { GraphQLError } from "graphql";
import { scratchFolder } from "./folder.js";
import { startGateway } from "./gateway.js";
import { artifactOf, fed2 } from "./graph.js";
import { startSubgraph } from "./subgraph.js";

export const routesSdl = fed2(`
  scalar Big
  enum Role { ADMIN GUEST }
  input Filter { min: Int, role: Role, not: Filter }
  type User { id: ID!, name: String, failing(code: String): String }
  type Robot { serial: Int! }
  union Actor = User | Robot
  type Query {
    user(id: ID!): User
    actor: Actor
    echo(n: Int, x: Float, on: Boolean, tags: [Int!], filter: Filter, text: String): String
    unrouted: String
  }
  type Mutation { rename(id: ID!, name: String, big: Big): User }
`);

export const operations = `query GetUser($id: ID!) { user(id: $id) { ...Named } }
fragment Named on User {
  id
  name
}
query Me { user(id: "myself") { id } }
query Actor { actor { __typename ... on Robot { serial } } }
query Failing($code: String) { user(id: 1) { id failing(code: $code) } }
query Echo($n: Int = 1, $x: Float, $on: Boolean, $tags: [Int!], $filter: Filter, $text: String) {
  echo(n: $n, x: $x, on: $on, tags: $tags, filter: $filter, text: $text)
}
mutation Rename($id: ID!, $name: String, $big: Big) { rename(id: $id, name: $name, big: $big) { id name } }
`;

export const to = (operation: string) => ({ file: "ops.graphql", operation });

export const routes = {
  "GET /users/:id": to("GetUser"),
  "GET /users/me": to("Me"),
  "PUT /users/:id": to("Rename"),
  "POST /users/:id/reset": to("Rename"),
  "GET /actor": to("Actor"),
  "GET /failing": to("Failing"),
  "GET /echo": to("Echo"),
};

export const routesResolvers = {
  Query: {
    user: (_, { id }) => (id === "0" ? null : { id, name: "Ada" }),
    echo: (_, given) => JSON.stringify(given),
  },
  User: {
    failing(_, { code }) {
      throw new GraphQLError("It failed.", { extensions: { code } });
    },
  },
  Mutation: { rename: (_, given) => given },
};

/** A gateway with `routes`, in front of one subgraph. */
export async function serveRoutes(config = {}, { sdl = routesSdl, files = {}, ...options } = {}) {
  const subgraph = await startSubgraph(routesSdl, routesResolvers);
  const artifactWith = (users: string) => artifactOf({ users }, () => subgraph.url);
  const cwd = scratchFolder({ "ops.graphql": operations, ...files });
  const gateway = await startGateway({ artifact: artifactWith(sdl), config: { routes, ...config }, cwd, ...options });
  const send = (path: string, init?: RequestInit) => fetch(new URL(path, gateway.url), init);
  async function call(path: string, init?: RequestInit) {
    const response = await send(path, init);
    return [response.status, await response.json()];
  }
  return { ...gateway, subgraph, artifactWith, send, call };
}
