import type { GraphQLFormattedError } from "graphql";
import { displayUrl } from "../../diagnostics/source.js";
import type { EngineHooks } from "../engine/engine.js";
import { chain } from "../pipeline/pipeline.js";
import type { RequestContext } from "../request-context.js";
import type { Log } from "../telemetry/log.js";
import type { Endpoint } from "./endpoints.js";
import type { SubgraphFailure } from "./exchange.js";
import { namedInConnection } from "./headers/names.js";
import type { Pools } from "./pools.js";
import type { Intercept, OutgoingRequest, SubgraphRequest, SubgraphResult } from "./request.js";
import { openRoute, type Route } from "./route.js";
import type { Target } from "./target.js";
import type { Translator } from "./translation/translator.js";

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
  readonly #routeKey: string;
  readonly #route: Route;
  readonly #log: Log;
  readonly #intercept: Intercept | undefined;

  constructor(endpoint: Endpoint, pools: Pools, log: Log, hooks?: EngineHooks, translator?: Translator) {
    const { name, url, urls, transport } = endpoint;
    this.endpoint = endpoint;
    this.#pools = pools;
    // An engine's gateway.yaml never changes, so only the artifact's URL can make a subgraph another one.
    this.#routeKey = JSON.stringify([name, url]);
    const options = { endpoint: { name, url, urls, transport }, pools, log, hooks };
    this.#route = pools.routes.acquire(this.#routeKey, () => openRoute(options));
    this.#log = log;
    const { intercept, standIn } = hooks ?? {};
    const translate: Intercept | undefined =
      translator &&
      ((_endpoint, request, send) =>
        translator.intercept(request, send, (failure) => this.report(failure, request.context)));
    // A stand-in answers as a subgraph, so for a plain service it must come before translation.
    this.#intercept = chain(translate ? [standIn, translate, intercept] : [intercept, standIn]);
  }

  send(given: SubgraphRequest): Promise<SubgraphResult> {
    const { body, context, isMutation, cancellable, cancellation, openStream, step, isProbe } = given;
    const headers = new Map<string, string>().set("x-request-id", context.requestId);
    const { authorization, connection } = context.headers;
    if (authorization !== undefined && !namedInConnection(connection).includes("authorization"))
      headers.set("authorization", authorization);
    const request = { body, context, isMutation, cancellable, cancellation, openStream, step, isProbe, headers };
    return this.#intercept?.(this.endpoint, request, (passed) => this.#exchange(passed)) ?? this.#exchange(request);
  }

  #exchange(request: OutgoingRequest): Promise<SubgraphResult> {
    if (request.openStream) return request.openStream(request);
    const { body, context, isMutation, cancellable, isProbe = false, headers: given, stream } = request;
    const { timeoutMs, transport } = this.endpoint;
    const accept = "application/graphql-response+json, application/json";
    const headers = ["content-type", stream?.type ?? "application/json", "accept", accept];
    if (transport?.compression) headers.push("accept-encoding", "gzip, deflate, br");
    for (const [name, value] of given) headers.push(name, value);
    // The request is kept for a second try, and as bytes it stays off the heap.
    const bytes = typeof body === "string" ? Buffer.from(body) : body;
    const cancellation =
      stream?.cancellation ?? (cancellable ? (request.cancellation ?? context.cancellation) : undefined);
    return this.#route.send({ headers, body: stream?.chunks ?? bytes, isMutation, isProbe, timeoutMs, cancellation });
  }

  /** Where to open a connection of one's own. Each call takes a turn among the subgraph's targets that are not `tried`. */
  target(tried: readonly Target[] = []): Promise<Target | undefined> {
    return this.#route.target(tried);
  }

  /** Only the live version's breaker reports its state. */
  setLive(isLive: boolean): void {
    this.#route.setLive?.(isLive);
  }

  /** Logs a failure's true cause, and returns the error that a client may see. */
  report({ kind, cause, isBreakerOpen }: SubgraphFailure, { requestId }: RequestContext): GraphQLFormattedError {
    const { name, url } = this.endpoint;
    if (isBreakerOpen) {
      // The breaker logged once, when it opened.
      const extensions = { code: "SUBREQUEST_CIRCUIT_OPEN", serviceName: name };
      return { message: `Subgraph ${name} keeps failing, and was not asked.`, extensions };
    }
    const code = kind === "timeout" ? "SUBREQUEST_TIMEOUT" : "SUBREQUEST_HTTP_ERROR";
    const message = `Subgraph ${name} ${publicCauses[kind]}.`;
    if (kind !== "cancelled") this.#log.warn({ code, subgraph: name, url: displayUrl(url), cause, requestId }, message);
    return { message, extensions: { code, serviceName: name } };
  }

  /** Call it once, when no request is left. */
  close(): void {
    this.#pools.routes.release(this.#routeKey);
  }
}
