import { adminOf, send } from "./admin.js";
import { startGateway } from "./gateway.js";
import { artifactOf, fed2 } from "./graph.js";
import { startSubgraph } from "./subgraph.js";

/** Two subgraphs with users that can be renamed, and a way to start gateways with a response cache before them. */
export async function startCachedGraph(moreFields = "") {
  const names = new Map([
    ["1", "Ada"],
    ["2", "Bo"],
  ]);
  const userOf = (id: string) =>
    names.has(id) ? { __typename: "User", id, email: `${id}@x`, name: names.get(id) } : null;
  const rename = (_, { id, name }) => names.set(id, name) && userOf(id);
  const users = await startSubgraph(
    fed2(`scalar Any
      interface Named { name: String }
      type User implements Named @key(fields: "id") @key(fields: "email") { id: ID! email: String! name: String }
      type Seat @key(fields: "row owner { id }") { row: Int! @inaccessible owner: User! label: String }
      type Query { user(id: ID!): User named(id: ID!): Named seat(row: Int!): Seat header(name: String!): String
        echo(value: Any): String ${moreFields} }
      type Mutation { rename(id: ID!, name: String!): User }`),
    {
      User: { __resolveReference: ({ id }) => userOf(id) },
      Query: {
        user: (_, { id }) => userOf(id),
        named: (_, { id }) => userOf(id),
        seat: (_, { row }) => ({ row, owner: userOf("1"), label: `Row ${row}` }),
        header: (_, { name }, { headers }) => headers[name],
      },
      Mutation: { rename },
    },
  );
  const posts = await startSubgraph(
    fed2(`type User @key(fields: "id") { id: ID! posts: Int } type Query { author: User }`),
    { Query: { author: () => ({ id: "1", posts: 3 }) } },
  );
  const artifact = artifactOf({ users: users.sdl, posts: posts.sdl }, (name) => ({ users, posts })[name].url);

  async function serve(config: object = {}, args: string[] = [], cwd?: string) {
    const all = { response_cache: { ttl: "60s" }, admin: { port: 0 }, ...config };
    const gateway = await startGateway({ artifact, config: all, args, cwd });
    const { origin } = await adminOf(gateway);
    /** Each request has a connection of its own, so that workers take turns. */
    async function ask(query: string, headers = {}, variables = "{}") {
      const body = `{"query":${JSON.stringify(query)},"variables":${variables}}`;
      const reply = await send(gateway.url, {
        method: "POST",
        headers: { "content-type": "application/json", ...headers },
        body,
      });
      return { ...reply, data: reply.body.data, cache: reply.headers["x-graphweld-cache"] };
    }
    return {
      ...gateway,
      ask,
      /** What the cache does with each query, in turn. */
      async results(...queries: string[]) {
        const results = [];
        for (const query of queries) results.push((await ask(query)).cache);
        return results.join(" ");
      },
      invalidate: (targets: unknown, headers = {}) =>
        send(`${origin}/cache/invalidate`, { method: "POST", headers, body: JSON.stringify(targets) }),
    };
  }
  return { names, users, posts, artifact, serve };
}
