import type { Log } from "../telemetry/log.js";

export interface ArtifactManagerOptions {
  /** The path of an artifact, or of a plain supergraph SDL file. It need not exist yet. */
  readonly artifact: string;
  /** Whether Apollo's health check, which asks every subgraph, must pass before a reload. The default is true. */
  readonly healthCheck?: boolean;
  /** How long that check may take before it counts as failed and is tried again. The default is 5,000. */
  readonly healthCheckTimeoutMs?: number;
  /** Takes `(fields, message)`, as pino does. The default prints each message to stderr. */
  readonly logger?: Log;
}

/** The part of the options of Apollo's `supergraphSdl` hook that the manager uses. */
export interface StockHookOptions {
  update(supergraphSdl: string): void;
  healthCheck(supergraphSdl: string): Promise<void>;
}

export interface ArtifactManager {
  initialize(gateway: StockHookOptions): Promise<{ supergraphSdl: string; cleanup(): Promise<void> }>;
}

/**
 * A `SupergraphManager` that serves an artifact in a stock `ApolloGateway`, and reloads it when the file changes.
 *
 * @example new ApolloGateway({ supergraphSdl: artifactManager({ artifact: "supergraph.json" }) })
 */
export function artifactManager(options: ArtifactManagerOptions): ArtifactManager {
  return {
    async initialize(gateway) {
      const { loadIntoStockGateway } = await import("./stock-gateway.js");
      return loadIntoStockGateway(gateway, options);
    },
  };
}
