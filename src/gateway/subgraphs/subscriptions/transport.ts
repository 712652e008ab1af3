import type { IncomingHttpHeaders } from "node:http";
import type { SubgraphFailure } from "../exchange.js";
import type { SubgraphResult } from "../request.js";
import type { Target } from "../target.js";

/** One subscription, as a transport needs it. */
export interface StreamCall {
  readonly target: Target;
  readonly headers: ReadonlyMap<string, string>;
  /** A GraphQL request as JSON. */
  readonly body: string | Buffer;
  /** For one event. */
  readonly maxBytes: number;
  readonly keepAliveMs: number;
}

/** Why no more events will come. A `cause` is for the log alone: it may name hosts. */
export type Ending =
  | { readonly kind: "complete" }
  /** `body` is a GraphQL response with the subgraph's errors. */
  | { readonly kind: "error"; readonly body: Buffer }
  | { readonly kind: "lost" | "too-large"; readonly cause: string };

/** What a transport reports. Whatever follows `answered` or `ended` is ignored. */
export interface StreamListener {
  /** The subgraph has the request. */
  opened(headers: IncomingHttpHeaders): void;
  /** In place of `opened`: there will be no stream. */
  answered(result: SubgraphResult): void;
  /** A GraphQL response as JSON. */
  event(body: Buffer): void;
  ended(ending: Ending): void;
}

export interface StreamConnection {
  pause(): void;
  resume(): void;
  /** Unsubscribes, at any stage. Events that are under way may still be reported, and then comes `ended`. */
  close(): void;
}

/** Throws when the request cannot be written. */
export type Connect = (call: StreamCall, listener: StreamListener) => StreamConnection;

export const failure = (kind: SubgraphFailure["kind"], cause: string): SubgraphFailure => ({ ok: false, kind, cause });

export const tooLarge = (maxBytes: number): Ending => ({
  kind: "too-large",
  cause: `an event is larger than max_response_bytes, which is ${maxBytes}`,
});

/** A plugin's `host` wins. The handshake of the client's own WebSocket is not passed on, whatever the rules match. */
export function headersOf({ target: { host }, headers }: StreamCall): Record<string, string> {
  const passed = [...headers].filter(([name]) => !name.startsWith("sec-websocket-"));
  return { ...(host !== undefined && { host }), ...Object.fromEntries(passed) };
}
