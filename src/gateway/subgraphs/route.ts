import type { EngineHooks } from "../engine/engine.js";
import type { Log } from "../telemetry/log.js";
import type { Send } from "./call.js";
import type { Endpoint } from "./endpoints.js";
import type { Pools } from "./pools.js";
import { OpenTarget, type Target, targetOf } from "./target.js";

/** The way to one subgraph, with whatever it has learnt of it. */
export interface Route {
  readonly send: Send;
  /** Where a request would go now, other than to those `tried`. Undefined when no target is left, or none is found yet. */
  target(tried: readonly Target[]): Promise<Target | undefined>;
  /** Says that it serves clients from now on, or that another route does in its place. */
  setLive?(isLive: boolean): void;
  close(): void;
}

export interface RouteOptions {
  /** Without its schema, which a route would keep in memory after a reload. */
  readonly endpoint: Pick<Endpoint, "name" | "url" | "urls" | "transport">;
  readonly pools: Pools;
  readonly log: Log;
  readonly hooks: Pick<EngineHooks, "observe"> | undefined;
}

function directRoute({ endpoint: { url, transport }, pools }: RouteOptions): Route {
  const open = new OpenTarget(targetOf(url, transport?.tls), pools, transport);
  return {
    send: (call) => open.send(call),
    target: async (tried) => (tried.length === 0 ? open.target : undefined),
    close: () => open.close(),
  };
}

const isBalanced = ({ urls = [], transport }: RouteOptions["endpoint"]) =>
  urls.length > 1 || transport?.discovery !== undefined;

/** A request meets the breaker first, so that it counts once however often it is retried or fails over. */
async function layeredRoute(options: RouteOptions): Promise<Route> {
  const { retry, breaker } = options.endpoint.transport ?? {};
  const [balancing, retrying, breaking] = await Promise.all([
    isBalanced(options.endpoint) ? import("./balancing/failover.js") : undefined,
    retry && import("./retry.js"),
    breaker && import("./breaker.js"),
  ]);
  let route = balancing ? balancing.balancedRoute(options) : directRoute(options);
  if (retry && retrying) route = retrying.withRetries(route, retry, options);
  if (breaker && breaking) route = breaking.withBreaker(route, breaker, options);
  return route;
}

/** Stands in for a route whose modules are being imported. Calls reach it in the order in which they were made. */
function awaitedRoute(opening: Promise<Route>): Route {
  let opened: Route | undefined;
  const ready = opening.then((route) => {
    opened = route;
    return route;
  });
  return {
    send: (call) => opened?.send(call) ?? ready.then((route) => route.send(call)),
    target: async (tried) => (await ready).target(tried),
    setLive: (isLive) => void ready.then((route) => route.setLive?.(isLive)),
    close: () => void ready.then((route) => route.close()),
  };
}

/** What is not configured is not imported. */
export function openRoute(options: RouteOptions): Route {
  const { endpoint } = options;
  const isLayered = isBalanced(endpoint) || endpoint.transport?.retry || endpoint.transport?.breaker;
  return isLayered ? awaitedRoute(layeredRoute(options)) : directRoute(options);
}
