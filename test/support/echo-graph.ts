import { startGateway } from "./gateway.js";
import { artifactOf, fed2 } from "./graph.js";
import { startSubgraph } from "./subgraph.js";

export const echoSdl = fed2(
  "scalar Any type Query { hello: String secret: String echo(value: Any): Any } type Mutation { add: Int }",
);

export function echoResolvers() {
  let added = 0;
  return {
    Query: { hello: () => "world", secret: () => "hidden", echo: (_, { value }) => value },
    Mutation: { add: () => ++added },
  };
}

/** A gateway in front of one small subgraph, for tests in which the graph does not matter. */
export async function serveEcho(config: object, options = {}) {
  const subgraph = await startSubgraph(echoSdl, echoResolvers());
  const artifact = artifactOf({ echo: echoSdl }, () => subgraph.url);
  const gateway = await startGateway({ artifact, config, ...options });
  const hello = (headers = {}) => gateway.post({ query: "{ hello }" }, { headers });

  /** Says hello once with each set of headers, in turn. */
  async function statuses(...requests: object[]) {
    const seen: number[] = [];
    for (const headers of requests) seen.push((await hello(headers)).status);
    return seen;
  }
  return { ...gateway, subgraph, hello, statuses };
}
