import type { OperationLimits } from "../engine/operation-limits.js";
import type { RequestLimits } from "../server/graphql-route.js";
import type { GatewayConfig } from "./schema.js";

export function limitsOf({
  limits,
  cost,
  introspection,
  response_cache,
}: Pick<GatewayConfig, "limits" | "cost" | "introspection"> & Partial<GatewayConfig>): RequestLimits & OperationLimits {
  return {
    maxBodyBytes: limits.max_body_bytes,
    maxTokens: limits.max_tokens,
    maxNesting: limits.max_nesting,
    maxDepth: limits.max_depth,
    maxAliases: limits.max_aliases,
    maxIntrospectionAliases: limits.max_introspection_aliases,
    maxRootFields: limits.max_root_fields,
    maxFields: limits.max_fields,
    planningTimeoutMs: limits.planning_timeout,
    headerTimeoutMs: limits.header_timeout,
    bodyTimeoutMs: limits.body_timeout,
    writeTimeoutMs: limits.write_timeout,
    maxBufferedBytes: limits.max_buffered_bytes,
    maxSubscriptions: limits.max_subscriptions,
    maxWebSockets: limits.max_websockets,
    maxOperationsPerWebSocket: limits.max_operations_per_websocket,
    heartbeatMs: limits.heartbeat_interval,
    allowsIntrospection: introspection,
    tracksEntities: Boolean(response_cache),
    limitsCost: cost !== undefined,
    defaultListSize: cost?.default_list_size ?? 0,
  };
}
