import type { GraphQLFormattedError } from "graphql";
import type { Pool } from "undici";
import { displayUrl } from "../../diagnostics/source.js";
import type { EngineHooks } from "../engine/engine.js";
import type { RequestContext } from "../request-context.js";
import type { Log } from "../telemetry/log.js";
import type { Endpoint } from "./endpoints.js";
import { exchange, type SubgraphFailure } from "./exchange.js";
import type { Pools } from "./pools.js";
import type { Intercept, OutgoingRequest, SubgraphRequest, SubgraphResult } from "./request.js";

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

  constructor(endpoint: Endpoint, pools: Pools, log: Log, hooks?: EngineHooks) {
    const { origin, pathname, search } = new URL(endpoint.url);
    this.endpoint = endpoint;
    this.#pools = pools;
    this.#pool = pools.acquire(origin);
    this.#origin = origin;
    this.#path = pathname + search;
    this.#log = log;
    this.#intercept = hooks?.intercept;
  }

  send({ body, context, isMutation, cancellable, step, isProbe }: SubgraphRequest): Promise<SubgraphResult> {
    const headers = new Map<string, string>().set("x-request-id", context.requestId);
    const { authorization } = context.headers;
    if (authorization !== undefined) headers.set("authorization", authorization);
    const request = { body, context, isMutation, cancellable, step, isProbe, headers };
    return this.#intercept?.(this.endpoint, request, (passed) => this.#exchange(passed)) ?? this.#exchange(request);
  }

  #exchange({ body, context, isMutation, cancellable, headers: given }: OutgoingRequest): Promise<SubgraphResult> {
    const accept = "application/graphql-response+json, application/json";
    const headers = ["content-type", "application/json", "accept", accept];
    for (const [name, value] of given) headers.push(name, value);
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
