import { limitsOf } from "./limit-settings.js";
import { gatewayConfigSchema } from "./schema.js";

const config = gatewayConfigSchema.parse({});

/** What the compiled engine runs by where there is no gateway.yaml. */
export const engineDefaults = {
  limits: limitsOf(config),
  cacheBytes: config.limits.plan_cache_bytes,
  subgraphTimeoutMs: config.subgraph_defaults.timeout,
};
