import { isIP } from "node:net";
import type { Call } from "./call.js";
import type { Connections, TlsOptions } from "./connections.js";
import { exchange } from "./exchange.js";
import type { Pools } from "./pools.js";
import type { SubgraphResult } from "./request.js";
import type { TlsSettings, TransportSettings } from "./transport-settings.js";

/** One place where a subgraph listens. */
export interface Target {
  /** What to connect to. */
  readonly origin: string;
  /** With the URL's query. */
  readonly path: string;
  /** The `Host` header, when it is not the origin's. */
  readonly host: string | undefined;
  readonly tls: TlsOptions | undefined;
}

/** A URL's host as a name or an address, without the brackets of IPv6. */
export const hostnameOf = (url: string) => new URL(url).hostname.replace(/^\[|\]$/g, "");

/** With `address`, an IP address and a port, the connection goes there and still asks for the URL's host. */
export function targetOf(url: string, given: TlsSettings | undefined, address?: string): Target {
  const { protocol, origin, host, pathname, search } = new URL(url);
  const path = pathname + search;
  const isSecure = protocol === "https:";
  if (address === undefined) return { origin, path, host: undefined, tls: isSecure ? given : undefined };
  const name = hostnameOf(url);
  const tls = { ...given, servername: isIP(name) ? undefined : name };
  return { origin: `${protocol}//${address}`, path, host, tls: isSecure ? tls : undefined };
}

/** A plugin may have set its own, and a request takes only one. */
function withHost(headers: string[], host: string | undefined): string[] {
  if (host === undefined || headers.some((text, index) => index % 2 === 0 && text === "host")) return headers;
  return [...headers, "host", host];
}

/** A target and its connections. */
export class OpenTarget {
  readonly target: Target;
  readonly #pools: Pools;
  readonly #connections: Connections;
  readonly #maxBytes: number | undefined;

  constructor(target: Target, pools: Pools, transport: TransportSettings | undefined) {
    this.target = target;
    this.#pools = pools;
    this.#connections = pools.acquire(target.origin, target.tls);
    this.#maxBytes = transport?.maxResponseBytes;
  }

  send({ headers, body, isMutation, timeoutMs, cancellation }: Call, connectMs?: number): Promise<SubgraphResult> {
    const { path, host } = this.target;
    const isWhole = Buffer.isBuffer(body);
    return exchange(this.#connections, {
      request: { method: "POST", path, headers: withHost(headers, host), body: isWhole ? body : null },
      chunks: isWhole ? undefined : body,
      timeoutMs,
      connectMs,
      maxBytes: this.#maxBytes,
      repeatable: !isMutation,
      cancellation,
    });
  }

  /** Call it once, when no request is left. */
  close(): void {
    this.#pools.release(this.target.origin, this.target.tls);
  }
}
