import { gatewayConfigSchema } from "./schema.js";

const { limits, subgraph_defaults } = gatewayConfigSchema.parse({});

/** What the compiled engine runs by where there is no gateway.yaml. */
export const engineDefaults = {
  limits: { maxTokens: limits.max_tokens, maxNesting: limits.max_nesting, planningTimeoutMs: limits.planning_timeout },
  cacheBytes: limits.plan_cache_bytes,
  subgraphTimeoutMs: subgraph_defaults.timeout,
};
