import { artifactOf, fed2 } from "./graph.js";
import { startSubgraph } from "./subgraph.js";

export const BLOG_QUERY = "{ me { name posts { title } } }";
export const BLOG_ANSWER = { data: { me: { name: "Ada", posts: [{ title: "Notes" }] } } };
export const RENAME = "mutation ($name: String!) { rename(name: $name) { name posts { title } } }";

function usersSdl(releases: number[]) {
  return fed2(`type Query { me: User ${releases.map((number) => `release${number}: Int`).join(" ")} }
    type Mutation { rename(name: String!): User }
    type User @key(fields: "id") { id: ID! name: String! }`);
}

/** It serves the fields of releases 0 to 50, each as null. */
export function startUsers(name = "Ada") {
  return startSubgraph(usersSdl([...Array(51).keys()]), {
    Query: { me: () => ({ id: "1", name }) },
    Mutation: { rename: (_root, args) => ({ id: "1", name: args.name }) },
  });
}

/** The smallest graph with an entity fetch and a mutation: `users` and `posts`, both running. */
export async function startBlog() {
  const users = await startUsers();
  const posts = await startSubgraph(
    fed2('type User @key(fields: "id") { id: ID! posts: [Post!] } type Post { title: String! }'),
    { User: { posts: () => [{ title: "Notes" }] } },
  );

  /** The artifact in which `users` has the field `Query.releaseN`. Releases differ in nothing else. */
  function release(number: number, urls: Record<string, string> = {}) {
    const graph = { users: usersSdl([number]), posts: posts.sdl };
    return artifactOf(graph, (name) => urls[name] ?? { users, posts }[name].url);
  }
  return { users, posts, release };
}
