import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { Socket } from "node:net";
import type { Outcome } from "../../diagnostics/diagnostic.js";
import type { Engine } from "../engine/engine.js";
import { Pipeline } from "../pipeline/pipeline.js";
import { createContext, type RequestContext, requestIdFrom } from "../request-context.js";
import type { Log } from "../telemetry/log.js";
import type { Entrance } from "./entrance.js";
import { answerGraphql, type RequestLimits, type Service } from "./graphql-route.js";
import { healthRoutes } from "./health-routes.js";
import { type Address, listen } from "./listen.js";
import { isGraphqlPath, pathOf } from "./paths.js";
import { closing, crashed, notFound, onlyGet, starting } from "./refusals.js";
import { type Reply, rejected, withHeaders } from "./reply.js";
import type { SideRoutes } from "./side-routes.js";
import { limitDiscardingTime, limitReadingTime, limitWritingTime, OVERDUE_CHECK_MS } from "./slow-clients.js";
import { writeStream } from "./streams/http-stream.js";
import { OpenStreams } from "./streams/open-streams.js";
import { responseTo, UpgradeAwareRequest } from "./websocket/upgrade-request.js";
import type { WebSockets } from "./websocket/web-sockets.js";
import { pause, Workload } from "./workload.js";

export interface DrainOptions {
  /** How long new requests are still served, while load balancers notice that the gateway is not ready. */
  readonly delayMs: number;
  /** How long the requests in flight then have to finish. */
  readonly graceMs: number;
}

/** Longer than the 60 s of common load balancers, which would otherwise send into a connection as it closes. */
const KEEP_ALIVE_MS = 65_000;

/** How long a drain lets its last words to subscribers take to leave. */
const FAREWELL_MS = 500;
/** nginx would otherwise hold parts back. */
const STREAM_HEADERS = ["cache-control", "no-store", "x-accel-buffering", "no"];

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
  readonly #work = new Workload();
  /** Subscriptions' responses and WebSockets, until they close. */
  readonly #lingering = new Workload();
  readonly #streams: OpenStreams;
  #webSockets: WebSockets | undefined;
  #held: (() => void)[] | undefined;
  #adopting = false;

  constructor(limits: RequestLimits, log: Log) {
    this.#limits = limits;
    this.#log = log;
    this.#streams = new OpenStreams(log);
    const options = {
      IncomingMessage: UpgradeAwareRequest,
      keepAliveTimeout: KEEP_ALIVE_MS,
      connectionsCheckingInterval: OVERDUE_CHECK_MS,
    };
    this.#http = createServer(options, (request, response) => this.#route(request, response));
    this.#http.on("upgrade", (request, _socket, head) => void this.#upgrade(request, head));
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
    for (const resume of held) resume();
  }

  /** Resolves with whether every request finished. The port stays open meanwhile, so that probes see the 503. */
  async drain({ delayMs, graceMs }: DrainOptions, hurry: AbortSignal): Promise<boolean> {
    this.#phase = "leaving";
    if (delayMs > 0) await pause(delayMs, hurry);

    this.#phase = "closing";
    // Not before the delay, during which a client that reconnects could be sent here again.
    this.#streams.drain();
    this.#webSockets?.drain();
    const finished = await this.#work.ended(graceMs, hurry);
    await this.#lingering.ended(FAREWELL_MS, hurry);
    this.#http.close().closeAllConnections();
    for (const socket of this.#webSockets?.sockets ?? []) socket.destroy();
    return finished;
  }

  async #upgrade(request: IncomingMessage, head: Buffer): Promise<void> {
    const { socket } = request;
    socket.on("error", () => socket.destroy()).once("close", this.#lingering.begin());
    const requestId = requestIdFrom(request.headers["x-request-id"]);
    const refusal = await this.#handOver(request, head).catch((error) => this.#onCrash(error, { requestId }));
    const response = refusal && responseTo(request);
    if (response) this.#write(response, requestId, refusal);
  }

  /** Gives the reply that refuses the WebSocket, if it is refused. */
  async #handOver(request: IncomingMessage, head: Buffer): Promise<Reply | undefined> {
    const { WebSockets } = await import("./websocket/web-sockets.js");
    this.#webSockets ??= new WebSockets({
      streams: this.#streams,
      service: () => this.#serviceAfterHold(),
      beginWork: () => this.#work.begin(),
      onCrash: this.#onCrash,
    });
    if (this.#held) await new Promise<void>((resume) => this.#held?.push(resume));

    const { engine, pipeline } = this;
    const side = this.sideRoutes?.(request, pathOf(request.url));
    if (side) return typeof side === "function" ? notFound : side;
    if (this.#phase === "closing") return closing;
    if (!engine?.version) return starting;
    const rejection = this.#webSockets.accept(request, head, { engine, pipeline, limits: this.#limits });
    return rejection && rejected(rejection);
  }

  async #serviceAfterHold(): Promise<Service> {
    if (this.#held) await new Promise<void>((resume) => this.#held?.push(resume));
    if (!this.engine) throw new Error("A WebSocket was accepted before there was an engine.");
    return { engine: this.engine, pipeline: this.pipeline, limits: this.#limits };
  }

  #route(request: IncomingMessage, response: ServerResponse): void {
    if (this.#held) return void this.#held.push(() => request.socket.destroyed || this.#route(request, response));
    const requestId = requestIdFrom(request.headers["x-request-id"]);
    const path = pathOf(request.url);
    const { engine, pipeline } = this;
    const side = this.sideRoutes?.(request, path);
    const entrance = side ? undefined : pipeline.entranceFor(request, path);
    if (typeof side === "function") {
      side(response);
      limitDiscardingTime(request, this.#limits.bodyTimeoutMs);
    } else if (side) this.#write(response, requestId, side);
    else if (!entrance && !isGraphqlPath(path)) this.#write(response, requestId, this.#health(path, request));
    else {
      const { headers, method = "", socket } = request;
      const address = socket.remoteAddress ?? "";
      const context = createContext({ headers, method, address, requestId, way: entrance?.way });
      if (this.#phase === "closing") this.#write(response, requestId, pipeline.turnAway(closing, context));
      else if (!engine?.version) this.#write(response, requestId, pipeline.turnAway(starting, context));
      else void this.#serve(request, response, context, { engine, pipeline, limits: this.#limits }, entrance);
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
    const endRun = this.#work.begin();
    let endResponse = this.#work.begin();
    whenClosed(response, () => {
      if (!response.writableEnded) context.cancellation.cancel();
      endResponse();
    });
    let reply = await answerGraphql(request, context, service, entrance).catch((error) =>
      this.#onCrash(error, context),
    );
    const { stream, framing } = reply;
    let hasLeft = false;
    try {
      reply = await service.pipeline.respond(reply, context);
      const refusal = stream && this.#streams.refusalOf(stream, service);
      // Those of the head stay, so that a page of another origin can read the refusal.
      if (refusal) reply = withHeaders(rejected(refusal), reply.headers ?? []);
      hasLeft = context.cancellation.cancelled;
      if (!framing || reply.status !== 200 || hasLeft) this.#write(response, requestId, reply);
      else if (!stream) {
        const body = framing.part(reply.body.toString()) + framing.closing;
        this.#write(response, requestId, { ...reply, type: framing.type, body });
      } else {
        if (stream.kind === "subscription") {
          endRun();
          endResponse();
          endResponse = this.#lingering.begin();
        }
        this.#writeHead(response, requestId, reply, ["content-type", framing.type, ...STREAM_HEADERS]);
        await writeStream(response, { stream, framing }, context, service, this.#streams);
      }
    } catch (error) {
      reply = this.#onCrash(error, context);
      if (response.headersSent) response.destroy();
      else this.#write(response, requestId, reply);
    }
    if (stream) context.cancellation.cancel();
    const status = hasLeft ? undefined : reply.status;
    service.pipeline.finish({ status, version: reply.version ?? service.engine.version }, context, this.#onCrash);
    endRun();
  }

  readonly #onCrash = (error: unknown, { requestId }: Pick<RequestContext, "requestId">): Reply => {
    this.#log.error({ code: "INTERNAL_ERROR", err: error, requestId }, "A request failed inside the gateway.");
    return crashed;
  };

  /** It adds to `headers`. */
  #writeHead(response: ServerResponse, requestId: string, reply: Reply, headers: string[]): void {
    headers.push("x-request-id", requestId);
    const version = reply.version ?? this.engine?.version;
    if (version) headers.push("x-supergraph-version", version);
    if (reply.headers) headers.push(...reply.headers);
    if (this.#phase !== "open") headers.push("connection", "close");
    response.writeHead(reply.status, headers);
    limitDiscardingTime(response.req, this.#limits.bodyTimeoutMs);
  }

  #write(response: ServerResponse, requestId: string, reply: Reply): void {
    const length = `${Buffer.byteLength(reply.body)}`;
    this.#writeHead(response, requestId, reply, ["content-type", reply.type, "content-length", length]);
    response.end(reply.body);
    limitWritingTime(response, this.#limits.writeTimeoutMs);
  }
}
