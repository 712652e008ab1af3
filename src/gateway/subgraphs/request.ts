import type { Step } from "../engine/compiled/plan.js";
import type { Cancellation, RequestContext } from "../request-context.js";
import type { BodyStream } from "./call.js";
import type { Endpoint } from "./endpoints.js";
import type { SubgraphFailure, SubgraphReply } from "./exchange.js";

export interface SubgraphRequest {
  /** A GraphQL request as JSON. */
  readonly body: string | Buffer;
  readonly context: RequestContext;
  /** A mutation is never sent twice. */
  readonly isMutation: boolean;
  /** False for every fetch of a client's mutation, which runs to its end even when the client leaves. */
  readonly cancellable: boolean;
  /** Takes the place of the context's, for work that ends long before its request does. */
  readonly cancellation?: Cancellation | undefined;
  /** Set when it opens a subscription: this sends it, in place of a POST. */
  readonly openStream?: ((request: OutgoingRequest) => Promise<SubgraphResult>) | undefined;
  /** Its place in the compiled engine's plan. */
  readonly step?: Step | undefined;
  /** A health check, which no client asked for. */
  readonly isProbe?: boolean | undefined;
}

export interface OutgoingRequest extends SubgraphRequest {
  /**
   * By lower-case name, to be changed in place. At first it has `x-request-id` and the client's `authorization`.
   * Those that describe the body or the connection are added later.
   */
  readonly headers: Map<string, string>;
  /** Is sent in place of `body`. */
  readonly stream?: BodyStream;
}

export type SubgraphResult = SubgraphReply | SubgraphFailure;

/** Stands between an engine and its subgraphs, and may answer in their place. Retries happen inside `send`. */
export type Intercept = (
  endpoint: Endpoint,
  request: OutgoingRequest,
  send: (request: OutgoingRequest) => Promise<SubgraphResult>,
) => Promise<SubgraphResult>;
