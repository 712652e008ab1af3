import type { IncomingHttpHeaders } from "node:http";
import type { Socket } from "node:net";
import type { WebSocket } from "ws";
import type { JsonObject } from "../../json.js";
import { Cancellation, createContext, type RequestContext } from "../../request-context.js";
import type { RequestLimits } from "../graphql-route.js";
import { Rejection } from "../rejection.js";
import { Backlog, CATCH_UP_MS } from "../streams/backlog.js";
import { whenExpired } from "../streams/expiry.js";
import { drainingRefusal } from "../streams/open-streams.js";
import { headerOfInit } from "./credentials.js";
import type { Host } from "./host.js";
import { messageAbout, readMessage } from "./messages.js";
import { serveOperation, type Tell, tellWhole } from "./operation.js";

const GOING_AWAY = 1001;
const MAX_UNANSWERED_PINGS = 3;

function tooMany(max: number): Rejection {
  const message = `This connection has ${max} operations open (limits.max_operations_per_websocket). End one first.`;
  return new Rejection(429, "STREAM_LIMIT_REACHED", message);
}

/** One client's WebSocket, which speaks graphql-transport-ws. The close codes from 4400 up are that protocol's. */
export class Connection {
  readonly #webSocket: WebSocket;
  readonly #host: Host;
  readonly #limits: RequestLimits;
  readonly #address: string;
  readonly #backlog: Backlog;
  readonly #operations = new Map<string, Cancellation>();
  readonly #initTimer: NodeJS.Timeout;
  #headers: IncomingHttpHeaders;
  /** Settles once `connection_init` is judged. */
  #initialised: Promise<void> | undefined;
  /** How to close, once the operations that are open have ended. */
  #farewell: readonly [code: number, reason: string] | undefined;
  #unansweredPings = 0;

  constructor(webSocket: WebSocket, socket: Socket, headers: IncomingHttpHeaders, limits: RequestLimits, host: Host) {
    this.#webSocket = webSocket;
    this.#headers = headers;
    this.#limits = limits;
    this.#host = host;
    this.#address = socket.remoteAddress ?? "";
    this.#backlog = new Backlog(socket, limits.maxBufferedBytes, CATCH_UP_MS, () => host.streams.cutOff(socket));
    this.#initTimer = setTimeout(() => this.#close(4408, "Connection initialisation timeout"), limits.headerTimeoutMs);
    const pinger = setInterval(() => this.#ping(), limits.heartbeatMs);
    socket.on("data", () => {
      this.#unansweredPings = 0;
    });
    webSocket
      .on("message", (data) => this.#receive(data.toString()))
      // The library answers a ping itself, which adds to the backlog.
      .on("ping", () => this.#room())
      // It has also begun to close the connection, with the code for the fault.
      .on("error", () => this.#cancelAll())
      .on("close", () => {
        clearTimeout(this.#initTimer);
        clearInterval(pinger);
        this.#cancelAll();
      });
    if (!webSocket.protocol) this.#close(4406, "Subprotocol not acceptable. Use graphql-transport-ws.");
  }

  drain(): void {
    this.#retire(GOING_AWAY, "The gateway is shutting down. Reconnect.");
  }

  get #isOpen(): boolean {
    return this.#webSocket.readyState === this.#webSocket.OPEN;
  }

  #receive(text: string): void {
    if (!this.#isOpen) return;
    const message = readMessage(text);
    if (typeof message === "string") this.#close(4400, message);
    else if (message.type === "ping") void this.#send('{"type":"pong"}');
    else if (message.type === "subscribe") void this.#subscribe(message.id, message.payload);
    else if (message.type === "complete") this.#forget(message.id)?.cancel();
    else if (message.type !== "connection_init") return;
    else if (this.#initialised) this.#close(4429, "Too many initialisation requests");
    else this.#initialised = this.#initialise(message.payload);
  }

  async #initialise(payload: JsonObject | undefined): Promise<void> {
    clearTimeout(this.#initTimer);
    const { pipeline } = await this.#host.service();
    const header = headerOfInit(payload, pipeline.tokens?.header ?? "authorization");
    if (!header) return this.#close(4403, "The token must be a string that is fit for a header.");
    this.#headers = { ...this.#headers, ...header };
    const context = this.#newContext();
    try {
      const refusal = await pipeline.tokens?.check(context);
      // 1013 asks the client to try again later.
      if (refusal) return this.#close(refusal.status === 401 ? 4403 : 1013, refusal.message);
    } catch (error) {
      this.#host.onCrash(error, context);
      return this.#close(4500, "The gateway failed. Its log has the cause.");
    }
    if (!this.#isOpen) return;
    const stopWaiting = whenExpired(context.claims, () => this.#retire(4403, "The token has expired."));
    this.#webSocket.on("close", stopWaiting);
    void this.#send('{"type":"connection_ack"}');
  }

  async #subscribe(id: string, payload: JsonObject): Promise<void> {
    if (!this.#initialised) return this.#close(4401, "Unauthorized");
    if (this.#operations.has(id)) return this.#close(4409, "A subscriber with this id already exists");
    const send: Tell = (type, json) => this.#send(messageAbout(id, type, json));
    const max = this.#limits.maxOperationsPerWebSocket;
    if (this.#farewell?.[0] === GOING_AWAY) return tellWhole(drainingRefusal, send);
    if (this.#operations.size >= max) return tellWhole(tooMany(max), send);

    // A client may not have waited for the acknowledgement, and may give the operation up before that comes.
    const cancellation = new Cancellation();
    this.#operations.set(id, cancellation);
    // Once given up, the id may be another operation's.
    const isWanted = () => this.#operations.get(id) === cancellation;
    await this.#initialised;
    if (!isWanted()) return;
    const context = this.#newContext();
    cancellation.onCancel(() => context.cancellation.cancel());
    const tell: Tell = (type, json) => (isWanted() ? send(type, json) : undefined);
    await serveOperation(payload, context, this.#host, tell).catch((error: unknown) => {
      tellWhole(this.#host.onCrash(error, context), tell);
    });
    if (isWanted()) this.#forget(id);
  }

  #newContext(): RequestContext {
    return createContext({ headers: { ...this.#headers }, method: "GET", way: "websocket", address: this.#address });
  }

  #forget(id: string): Cancellation | undefined {
    const operation = this.#operations.get(id);
    this.#operations.delete(id);
    if (this.#farewell) this.#retire(...this.#farewell);
    return operation;
  }

  #send(text: string): Promise<void> | undefined {
    if (!this.#isOpen) return undefined;
    this.#webSocket.send(Buffer.from(text), { binary: false });
    return this.#room();
  }

  /** A client that is behind is not listened to, so it cannot ask for more. */
  #room(): Promise<void> | undefined {
    const room = this.#backlog.room();
    if (room && !this.#webSocket.isPaused) {
      this.#webSocket.pause();
      void room.then(() => this.#webSocket.resume());
    }
    return room;
  }

  #ping(): void {
    if (this.#unansweredPings++ >= MAX_UNANSWERED_PINGS) this.#webSocket.terminate();
    else if (this.#isOpen) this.#webSocket.ping();
  }

  #retire(code: number, reason: string): void {
    this.#farewell = [code, reason];
    if (this.#operations.size === 0) this.#close(code, reason);
  }

  #close(code: number, reason: string): void {
    // A close frame has room for 123 bytes of reason, and ours are ASCII.
    this.#webSocket.close(code, reason.slice(0, 123));
    this.#cancelAll();
  }

  #cancelAll(): void {
    const operations = [...this.#operations.values()];
    this.#operations.clear();
    for (const operation of operations) operation.cancel();
  }
}
