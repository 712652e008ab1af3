export const DEFAULT_MAX_RESPONSE_BYTES = 128 * 1024 * 1024;
export const DEFAULT_KEEP_ALIVE_MS = 15_000;
export const subscriptionProtocols = ["websocket", "sse"] as const;

/** PEM text, under the names that `tls.connect` takes. */
export interface TlsSettings {
  readonly ca?: string | undefined;
  readonly cert?: string | undefined;
  readonly key?: string | undefined;
}

export interface RetrySettings {
  /** The first one included. */
  readonly attempts: number;
  readonly backoffMs: number;
  readonly maxBackoffMs: number;
  readonly budget: number;
  readonly minPerSecond: number;
}

export interface BreakerSettings {
  readonly failureRatio: number;
  readonly window: number;
  readonly openMs: number;
}

export interface DiscoverySettings {
  readonly type: "a" | "srv";
  /** Without it, the URL's host is looked up. */
  readonly name: string | undefined;
  readonly refreshMs: number;
  readonly servers: readonly string[] | undefined;
}

export interface SubscriptionSettings {
  readonly protocol: (typeof subscriptionProtocols)[number];
  /** Without it, the URL's own. */
  readonly path: string | undefined;
  readonly keepAliveMs: number;
}

/** How one subgraph is reached. It is plain data, so that workers can be sent it. */
export interface TransportSettings {
  readonly maxResponseBytes: number;
  readonly compression: boolean;
  readonly setAsideMs: number;
  readonly tls: TlsSettings | undefined;
  readonly retry: RetrySettings | undefined;
  readonly breaker: BreakerSettings | undefined;
  readonly discovery: DiscoverySettings | undefined;
  readonly subscriptions: SubscriptionSettings | undefined;
}
