import { join } from "node:path";
import { buildSchema, type GraphQLSchema, graphql } from "graphql";
import { stringify } from "yaml";
import { compose } from "../../src/index.js";
import { scratchFolder } from "./folder.js";
import { unwrap } from "./inputs.js";
import { answering, startSubgraph } from "./subgraph.js";

/** Serves a schema that knows nothing of federation, until the test ends. */
export async function startPlainService(sdl: string, rootValue = {}, options: { schema?: GraphQLSchema } = {}) {
  const { schema = buildSchema(sdl), ...resolvers } = options;
  const server = await startSubgraph("type Query { unused: Int }");
  const run = ({ query, variables, operationName = undefined }) =>
    graphql({ schema, rootValue, source: query, variableValues: variables, operationName, ...resolvers });
  const respond = async (response, request) =>
    answering(200, await run(request), { "x-served-by": "plain" })(response, request);
  server.respondWith(respond);
  return { ...server, sdl, schema, run, respond };
}

/** Composes running servers. One with `adapt` is a plain service. */
export async function composeServices(services: Record<string, { url: string; sdl: string; adapt?: object }>) {
  const entries = Object.entries(services);
  const subgraphs = entries.map(([name, { url, adapt }]) => [
    name,
    { routing_url: url, schema: { file: `${name}.graphql` }, adapt },
  ]);
  const cwd = scratchFolder({
    ...Object.fromEntries(entries.map(([name, { sdl }]) => [`${name}.graphql`, sdl])),
    "subgraphs.yaml": stringify({ subgraphs: Object.fromEntries(subgraphs) }),
  });
  return unwrap(await compose({ config: join(cwd, "subgraphs.yaml") }));
}
