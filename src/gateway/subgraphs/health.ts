import { displayUrl } from "../../diagnostics/source.js";
import type { EngineHooks } from "../engine/engine.js";
import { createContext } from "../request-context.js";
import type { Log } from "../telemetry/log.js";
import { SubgraphClient } from "./client.js";
import type { Endpoint } from "./endpoints.js";
import type { HealthSettings } from "./health-settings.js";
import type { Pools } from "./pools.js";
import { readResponse } from "./response.js";

export const HEALTH_QUERY = JSON.stringify({ query: "query GraphweldHealthCheck { __typename }" });

/** The subgraphs that must answer before `next` replaces `live`. */
export function endpointsToProbe(
  mode: HealthSettings["mode"],
  live: readonly Endpoint[],
  next: readonly Endpoint[],
): readonly Endpoint[] {
  if (mode !== "changed") return mode === "all" ? next : [];
  const before = new Map(live.map((endpoint) => [endpoint.name, endpoint]));
  return next.filter(({ name, url, sdl, fingerprint }) => {
    const previous = before.get(name);
    if (previous?.url !== url) return true;
    return sdl && previous.sdl ? sdl !== previous.sdl : fingerprint() !== previous.fingerprint();
  });
}

export interface SubgraphHealth {
  readonly name: string;
  /** Without the parts that may hold a secret. */
  readonly url: string;
  readonly healthy: boolean;
  readonly cause?: string;
}

export async function healthOf(
  endpoint: Endpoint,
  pools: Pools,
  log: Log,
  hooks?: EngineHooks,
): Promise<SubgraphHealth> {
  const subgraph = { name: endpoint.name, url: displayUrl(endpoint.url) };
  const client = new SubgraphClient(endpoint, pools, log, hooks);
  const context = createContext();
  const reply = await client.send({
    body: HEALTH_QUERY,
    context,
    isMutation: false,
    cancellable: false,
    isProbe: true,
  });
  client.close();

  const response = reply.ok ? readResponse(reply) : reply;
  if (response.ok && typeof response.data?.__typename === "string") return { ...subgraph, healthy: true };
  const answer = response.ok && response.errors?.[0]?.message.slice(0, 200);
  const cause = response.ok
    ? `it answered ${answer ? `with the error "${answer}"` : "without __typename"}`
    : response.cause;
  // An error page may repeat the address that it was asked for.
  return { ...subgraph, healthy: false, cause: cause.replaceAll(new URL(endpoint.url).search, "") };
}

/** Why a subgraph is unhealthy, or undefined when it is well. */
export async function probe(
  endpoint: Endpoint,
  pools: Pools,
  log: Log,
  hooks?: EngineHooks,
): Promise<string | undefined> {
  const { name, url, healthy, cause } = await healthOf(endpoint, pools, log, hooks);
  return healthy ? undefined : `subgraph ${name} at ${url} (${cause})`;
}
