import { type GatewayOptions, startGateway } from "./gateway.js";
import { artifactOf, fed2 } from "./graph.js";
import { startSubgraph } from "./subgraph.js";

/** Real subgraphs, each given as its Federation 2 SDL and its resolvers, behind a real gateway. */
export async function startFederation(definitions: Record<string, [string, object?]>, options: GatewayOptions = {}) {
  const subgraphs = {};
  const sdls = {};
  for (const [name, [sdl, resolvers]] of Object.entries(definitions)) {
    sdls[name] = fed2(sdl);
    subgraphs[name] = await startSubgraph(sdls[name], resolvers);
  }
  const gateway = await startGateway({ ...options, artifact: artifactOf(sdls, (name) => subgraphs[name].url) });
  return { gateway, ...subgraphs };
}

/** `path CODE` for each error. */
export const errorsIn = ({ errors = [] }) =>
  errors.map(({ path, extensions }) => `${path?.join(".")} ${extensions.code}`);
