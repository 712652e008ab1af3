import type { GraphQLFormattedError } from "graphql";
import type { Pool } from "undici";
import { displayUrl } from "../../diagnostics/source.js";
import type { Step } from "../engine/compiled/plan.js";
import type { RequestContext } from "../request-context.js";
import type { Log } from "../telemetry/log.js";
import type { Endpoint } from "./endpoints.js";
import { exchange, type SubgraphFailure, type SubgraphReply } from "./exchange.js";
import type { Pools } from "./pools.js";

export interface SubgraphRequest {
  /** A GraphQL request as JSON. */
  readonly body: string | Buffer;
  readonly context: RequestContext;
  /** A mutation is never sent twice. */
  readonly isMutation: boolean;
  /** False for every fetch of a client's mutation, which runs to its end even when the client leaves. */
  readonly cancellable: boolean;
  /** Its place in the compiled engine's plan. */
  readonly step?: Step;
}

/** Stands between an engine and its subgraphs, and may answer in their place. */
export type Intercept = (
  endpoint: Endpoint,
  request: SubgraphRequest,
  send: () => Promise<SubgraphReply | SubgraphFailure>,
) => Promise<SubgraphReply | SubgraphFailure>;

const publicCauses: Record<SubgraphFailure["kind"], string> = {
  unreachable: "could not be reached",
  timeout: "did not answer in time",
  cancelled: "was no longer needed",
  "bad-response": "did not give a GraphQL response",
};

/** Sends bytes to one subgraph and hands bytes back. Parsing is the engine's job. */
export class SubgraphClient {
  readonly endpoint: Endpoint;
  readonly #pools: Pools;
  readonly #pool: Pool;
  readonly #origin: string;
  readonly #path: string;
  readonly #log: Log;
  readonly #intercept: Intercept | undefined;

  constructor(endpoint: Endpoint, pools: Pools, log: Log, intercept?: Intercept) {
    const { origin, pathname, search } = new URL(endpoint.url);
    this.endpoint = endpoint;
    this.#pools = pools;
    this.#pool = pools.acquire(origin);
    this.#origin = origin;
    this.#path = pathname + search;
    this.#log = log;
    this.#intercept = intercept;
  }

  send(request: SubgraphRequest): Promise<SubgraphReply | SubgraphFailure> {
    return this.#intercept?.(this.endpoint, request, () => this.#exchange(request)) ?? this.#exchange(request);
  }

  #exchange({ body, context, isMutation, cancellable }: SubgraphRequest): Promise<SubgraphReply | SubgraphFailure> {
    const accept = "application/graphql-response+json, application/json";
    const headers = ["content-type", "application/json", "accept", accept, "x-request-id", context.requestId];
    const { authorization } = context.headers;
    if (authorization !== undefined) headers.push("authorization", authorization);
    // The request is kept for a second try, and as bytes it stays off the heap.
    const bytes = typeof body === "string" ? Buffer.from(body) : body;
    return exchange(this.#pool, {
      request: { method: "POST", path: this.#path, headers, body: bytes },
      timeoutMs: this.endpoint.timeoutMs,
      repeatable: !isMutation,
      cancellation: cancellable ? context.cancellation : undefined,
    });
  }

  /** Logs a failure's true cause, and returns the error that a client may see. */
  report({ kind, cause }: SubgraphFailure, { requestId }: RequestContext): GraphQLFormattedError {
    const { name, url } = this.endpoint;
    const code = kind === "timeout" ? "SUBREQUEST_TIMEOUT" : "SUBREQUEST_HTTP_ERROR";
    const message = `Subgraph ${name} ${publicCauses[kind]}.`;
    if (kind !== "cancelled") this.#log.warn({ code, subgraph: name, url: displayUrl(url), cause, requestId }, message);
    return { message, extensions: { code, serviceName: name } };
  }

  /** Call it once, when no request is left. */
  close(): void {
    this.#pools.release(this.#origin);
  }
}
