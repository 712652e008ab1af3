import type { GraphQLDataSource } from "@apollo/gateway";
import { engineDefaults } from "../config/defaults.js";
import { cachePolicyOf, freshnessOf } from "../subgraphs/cache-control.js";
import { SubgraphClient } from "../subgraphs/client.js";
import { exchange, type SubgraphReply } from "../subgraphs/exchange.js";
import type { Pools } from "../subgraphs/pools.js";
import { readResponse } from "../subgraphs/response.js";
import type { Log } from "../telemetry/log.js";
import type { NamedSubgraph } from "./supergraph.js";
import type { Transport } from "./transport.js";

const timeoutMs = engineDefaults.subgraphTimeoutMs;

/** A response that gives no age, or forbids reuse, makes the client's response uncacheable. */
function cacheHintOf({ headers }: SubgraphReply): { maxAge: number; scope?: "PRIVATE" } {
  const policy = cachePolicyOf(headers["cache-control"], headers.age);
  return { maxAge: freshnessOf(policy), ...(policy.flags.has("private") && { scope: "PRIVATE" }) };
}

/** The client of `graphweld serve`, which also tells Apollo Server how long the response may be cached. */
export function ownTransport({ name, url }: NamedSubgraph, pools: Pools, log: Log): Transport {
  const client = new SubgraphClient({ name, url, timeoutMs, sdl: undefined, fingerprint: () => undefined }, pools, log);
  return {
    async send({ kind }, body, { incoming, context }) {
      const reply = await client.send({ body, context, isMutation: kind === "mutation", cancellable: false });
      if (reply.ok) incoming.overallCachePolicy?.restrict(cacheHintOf(reply));
      const response = reply.ok ? readResponse(reply) : reply;
      return response.ok ? response : { ok: false, fault: client.report(response, context) };
    },
    close: () => client.close(),
  };
}

/** For health checks and managers, which bring their own headers. Its errors name their cause, and are not for clients. */
export function ownDataSource(url: string, pools: Pools): GraphQLDataSource {
  return {
    async process({ request: { http, ...request } }) {
      const { origin, pathname, search } = new URL(url);
      const headers = { ...Object.fromEntries(http?.headers ?? []), "content-type": "application/json" };
      const reply = await exchange(pools.acquire(origin), {
        request: { method: "POST", path: pathname + search, headers, body: JSON.stringify(request) },
        timeoutMs,
        repeatable: false,
        cancellation: undefined,
      }).finally(() => pools.release(origin));
      const response = reply.ok ? readResponse(reply, JSON.parse) : reply;
      if (!response.ok) throw new Error(response.cause);
      return { data: response.data, errors: response.errors };
    },
  };
}
