import type { SubgraphHealth } from "../subgraphs/health.js";

const FRESH_MS = 1000;

type Probing = Promise<readonly SubgraphHealth[] | undefined>;

/** Shares one round of probes among callers, so that polling the gateway does not flood its subgraphs. */
export function cacheHealth(probe: () => Probing): (version: string | undefined) => Probing {
  let latest: { version: string | undefined; staleAt: number; probing: Probing } | undefined;
  return (version) => {
    if (latest && latest.version === version && performance.now() < latest.staleAt) return latest.probing;
    const probing = probe().finally(() => {
      round.staleAt = performance.now() + FRESH_MS;
    });
    const round = { version, staleAt: Number.POSITIVE_INFINITY, probing };
    latest = round;
    return probing;
  };
}
