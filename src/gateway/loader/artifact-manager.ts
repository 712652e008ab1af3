import type { GraphQLDataSource } from "@apollo/gateway";
import type { Outcome } from "../../diagnostics/diagnostic.js";
import type { Translators } from "../subgraphs/translators.js";
import type { Log } from "../telemetry/log.js";
import { ServiceBuilder, type ServiceDefinition } from "./service-builder.js";

export interface ArtifactManagerOptions {
  /** The path or http(s) URL of an artifact, of plain supergraph SDL or of a store. It need not exist yet. */
  readonly artifact: string;
  /** The store's channel. The default is the one after a `#` in `artifact`, or production. */
  readonly channel?: string;
  /** Paths or PEM text. Whatever none of these keys has signed is refused. */
  readonly publicKeys?: readonly string[];
  /** Where the last good release is kept. The default is `~/.cache/graphweld`. */
  readonly cacheDir?: string;
  /** The longest time between two polls of a healthy URL. The default is 10,000. */
  readonly pollIntervalMs?: number;
  /** Sent to the URL, and to no other origin. */
  readonly headers?: Readonly<Record<string, string>>;
  /** How long one download may take. The default is 30,000. */
  readonly downloadTimeoutMs?: number;
  /** The largest file that is read. The default, and the most, is 256 MiB. */
  readonly maxBytes?: number;
  /** Whether the gateway's health check, which asks every subgraph, must pass before a reload. The default is true. */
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
  getDataSource?(subgraph: { name: string; url: string }): unknown;
}

/** What Graphweld's own `Gateway` adds to those options. */
export interface EmbeddedHookOptions {
  readonly graphweld: {
    /** Builds a supergraph off the serving thread, ready for `update`, or says why it cannot be served. */
    prepare(supergraphSdl: string): Promise<Outcome<unknown>>;
    /** Gives the translators of a supergraph that is about to be prepared or updated to. */
    translate(supergraphSdl: string, translators: Translators): void;
    /** Ends a wait for the first artifact, during which there is no `cleanup` to call. */
    readonly stopped: AbortSignal;
  };
}

export interface ArtifactManager {
  initialize(gateway: StockHookOptions): Promise<{ supergraphSdl: string; cleanup(): Promise<void> }>;
  /**
   * The `buildService` with which a stock `ApolloGateway` can serve plain services. Requests leave through `dataSource`,
   * which is a `RemoteGraphQLDataSource` by default.
   */
  readonly buildService: (subgraph: ServiceDefinition, dataSource?: GraphQLDataSource) => GraphQLDataSource;
}

/**
 * A `SupergraphManager` that serves an artifact in a `Gateway` or a stock `ApolloGateway`, and reloads it when it changes.
 *
 * @example new ApolloGateway({ supergraphSdl: artifactManager({ artifact: "supergraph.json" }) })
 */
export function artifactManager(options: ArtifactManagerOptions): ArtifactManager {
  const services = new ServiceBuilder();
  return {
    buildService: (subgraph, dataSource) => services.build(subgraph, dataSource),
    async initialize(gateway) {
      const { manageGateway } = await import("./manage-gateway.js");
      return manageGateway(gateway, options, services);
    },
  };
}
