import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import type { Outcome } from "../../diagnostics/diagnostic.js";
import type { Engine } from "../engine/engine.js";
import { Pipeline } from "../pipeline/pipeline.js";
import { createContext, type RequestContext, requestIdFrom } from "../request-context.js";
import type { Log } from "../telemetry/log.js";
import type { Entrance } from "./entrance.js";
import { answerGraphql, type RequestLimits, type Service } from "./graphql-route.js";
import { healthRoutes } from "./health-routes.js";
import { type Address, listen } from "./listen.js";
import { Rejection } from "./rejection.js";
import { type Reply, rejected } from "./reply.js";
import type { SideRoutes } from "./side-routes.js";
import { limitReadingTime, limitWritingTime, OVERDUE_CHECK_MS } from "./slow-clients.js";

export interface DrainOptions {
  /** How long new requests are still served, while load balancers notice that the gateway is not ready. */
  readonly delayMs: number;
  /** How long the requests in flight then have to finish. */
  readonly graceMs: number;
}

/** Longer than the 60 s of common load balancers, which would otherwise send into a connection as it closes. */
const KEEP_ALIVE_MS = 65_000;

const unavailable = (message: string) =>
  rejected(new Rejection(503, "SERVICE_UNAVAILABLE", message, ["retry-after", "1"]));
const starting = unavailable("The gateway has no supergraph yet.");
const closing = unavailable("The gateway is shutting down.");
const notFound = rejected(new Rejection(404, "BAD_REQUEST", "There is no such route. GraphQL is at /graphql."));
const onlyGet = rejected(new Rejection(405, "BAD_REQUEST", "Use GET.", ["allow", "GET, HEAD"]));
export const crashed = rejected(new Rejection(500, "INTERNAL_ERROR", "The gateway failed. Its log has the cause."));

export function pathOf(url = ""): string {
  const end = url.indexOf("?");
  return end === -1 ? url : url.slice(0, end);
}

/** A pipelined response has no socket until its turn, and no `close` event if the client leaves before that. */
function whenClosed(response: ServerResponse, listener: () => void): void {
  if (response.socket) return void response.on("close", listener);
  const connection = response.req.socket.setMaxListeners(0).once("close", listener);
  response.once("socket", () => {
    connection.off("close", listener);
    response.on("close", listener);
  });
}

/** The public listener: it routes, writes replies, and drains. */
export class GatewayServer {
  /** Set once it is imported. The port is bound before that. */
  engine: Engine | undefined;
  pipeline = new Pipeline([]);
  sideRoutes: SideRoutes | undefined;
  readonly #http: Server;
  readonly #log: Log;
  #limits: RequestLimits;
  #phase: "open" | "leaving" | "closing" = "open";
  /** Each operation counts until it has run, and again until its response is written or its client has gone. */
  #unfinished = 0;
  #onIdle: (() => void) | undefined;
  #held: [IncomingMessage, ServerResponse][] | undefined;
  #adopting = false;

  constructor(limits: RequestLimits, log: Log) {
    this.#limits = limits;
    this.#log = log;
    const options = { keepAliveTimeout: KEEP_ALIVE_MS, connectionsCheckingInterval: OVERDUE_CHECK_MS };
    this.#http = createServer(options, (request, response) => this.#route(request, response));
    limitReadingTime(this.#http, limits);
  }

  set limits(limits: RequestLimits) {
    this.#limits = limits;
    limitReadingTime(this.#http, limits);
  }

  listen(host: string, port: number): Promise<Outcome<Address>> {
    return listen(this.#http, { host, port }, this.#log);
  }

  /** Serves a connection that another process accepted. */
  adopt(socket: Socket): void {
    // Node.js begins to track connections on this event, both to time out slow requests and to close them all.
    if (!this.#adopting) this.#http.emit("listening");
    this.#adopting = true;
    socket.allowHalfOpen = true;
    this.#http.emit("connection", socket);
  }

  /** Keeps new requests waiting until `release`. */
  hold(): void {
    this.#held ??= [];
  }

  release(): void {
    const held = this.#held ?? [];
    this.#held = undefined;
    for (const [request, response] of held) if (!request.socket.destroyed) this.#route(request, response);
  }

  /** Resolves with whether every request finished. The port stays open meanwhile, so that probes see the 503. */
  async drain({ delayMs, graceMs }: DrainOptions, hurry: AbortSignal): Promise<boolean> {
    const pause = (ms: number, signal: AbortSignal) => sleep(ms, undefined, { signal }).catch(() => undefined);
    this.#phase = "leaving";
    if (delayMs > 0) await pause(delayMs, hurry);

    this.#phase = "closing";
    const idle = new AbortController();
    this.#onIdle = () => idle.abort();
    if (this.#unfinished > 0) await pause(graceMs, AbortSignal.any([hurry, idle.signal]));

    const finished = this.#unfinished === 0;
    this.#http.close().closeAllConnections();
    return finished;
  }

  #route(request: IncomingMessage, response: ServerResponse): void {
    if (this.#held) return void this.#held.push([request, response]);
    const requestId = requestIdFrom(request.headers["x-request-id"]);
    const path = pathOf(request.url);
    const { engine } = this;
    const side = this.sideRoutes?.(request, path);
    const entrance = side ? undefined : this.pipeline.entranceFor(request, path);
    if (typeof side === "function") side(response);
    else if (side) this.#write(response, requestId, side);
    else if (!entrance && path !== "/graphql" && path !== "/graphql/")
      this.#write(response, requestId, this.#health(path, request));
    else if (this.#phase === "closing") this.#write(response, requestId, closing);
    else if (!engine?.version) this.#write(response, requestId, starting);
    else {
      const { headers, method = "", socket } = request;
      const context = createContext({
        headers,
        method,
        address: socket.remoteAddress ?? "",
        requestId,
        way: entrance?.way,
      });
      void this.#serve(request, response, context, { engine, pipeline: this.pipeline, limits: this.#limits }, entrance);
    }
  }

  #health(path: string, { method }: IncomingMessage): Reply {
    const route = healthRoutes.get(path);
    if (!route) return notFound;
    if (method !== "GET" && method !== "HEAD") return onlyGet;
    const version = this.engine?.version;
    return route({ status: this.#phase !== "open" ? "draining" : version ? "ready" : "starting", version });
  }

  async #serve(
    request: IncomingMessage,
    response: ServerResponse,
    context: RequestContext,
    service: Service,
    entrance: Entrance | undefined,
  ) {
    const { requestId } = context;
    this.#unfinished += 2;
    whenClosed(response, () => {
      if (!response.writableEnded) context.cancellation.cancel();
      this.#finish();
    });
    const onCrash = (error: unknown) => {
      this.#log.error({ code: "INTERNAL_ERROR", err: error, requestId }, "A request failed inside the gateway.");
      return crashed;
    };
    let reply = await answerGraphql(request, context, service, entrance).catch(onCrash);
    try {
      reply = await service.pipeline.respond(reply, context);
      this.#write(response, requestId, reply);
    } catch (error) {
      reply = onCrash(error);
      if (response.headersSent) response.destroy();
      else this.#write(response, requestId, reply);
    }
    const status = context.cancellation.cancelled ? undefined : reply.status;
    service.pipeline.finish({ status, version: reply.version ?? service.engine.version }, context);
    this.#finish();
  }

  #finish(): void {
    if (--this.#unfinished === 0) this.#onIdle?.();
  }

  #write(response: ServerResponse, requestId: string, reply: Reply): void {
    const length = `${Buffer.byteLength(reply.body)}`;
    const headers = ["content-type", reply.type, "content-length", length, "x-request-id", requestId];
    const version = reply.version ?? this.engine?.version;
    if (version) headers.push("x-supergraph-version", version);
    if (reply.headers) headers.push(...reply.headers);
    if (this.#phase !== "open") headers.push("connection", "close");
    response.writeHead(reply.status, headers).end(reply.body);
    limitWritingTime(response, this.#limits.writeTimeoutMs);
  }
}
