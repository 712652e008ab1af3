import type { CodeTable } from "./code-info.js";

export const responseCacheCodes = {
  RESPONSE_CACHE_UNSUPPORTED: {
    meaning: "`response_cache` is set, and the `apollo` engine cannot cache responses.",
    fix: "Use the `compiled` engine, or remove `response_cache`.",
    cannotRun: true,
  },
  RESPONSE_CACHE_BYPASSED: {
    meaning: "A plugin has a subgraph hook and no `cacheKey`. It may treat clients differently, so nothing is cached.",
    fix: "Give the plugin a `cacheKey` hook that returns all that its subgraph hooks depend on.",
  },
  RESPONSE_CACHE_TTL_UNUSED: {
    meaning: "`response_cache.ttls` names a type or field that the supergraph lacks.",
    fix: "Correct the name, or remove the entry.",
  },
  RESPONSE_CACHE_UNAVAILABLE: {
    meaning: "An invalidation did not reach Redis or every worker, or no supergraph has loaded yet.",
    fix: "Send it again. A gateway that has lost Redis also empties the cache when it connects again.",
  },
} satisfies CodeTable;
