import type { OperationLimits } from "../engine/operation-limits.js";
import type { RequestLimits } from "../server/graphql-route.js";
import type { GatewayConfig } from "./schema.js";

export function limitsOf({ limits }: GatewayConfig): RequestLimits & OperationLimits {
  return {
    maxBodyBytes: limits.max_body_bytes,
    maxTokens: limits.max_tokens,
    maxNesting: limits.max_nesting,
    planningTimeoutMs: limits.planning_timeout,
  };
}
