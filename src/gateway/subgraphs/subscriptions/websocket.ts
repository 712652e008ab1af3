import type { IncomingHttpHeaders } from "node:http";
import { WebSocket } from "ws";
import { messageOf, systemCodeOf } from "../../../diagnostics/problem.js";
import { parseExact, stringifyExact } from "../../exact-json.js";
import { isJsonObject, type JsonObject } from "../../json.js";
import { causeOf } from "../exchange.js";
import {
  type Connect,
  type Ending,
  failure,
  headersOf,
  type StreamCall,
  type StreamConnection,
  type StreamListener,
  tooLarge,
} from "./transport.js";

/** How long a subgraph has to answer the closing handshake. */
const CLOSE_MS = 1000;
/** The close codes with which graphql-transport-ws turns a client away: Unauthorized and Forbidden. */
const refusalCodes = new Set([4401, 4403]);

const bytesOf = (response: unknown) => Buffer.from(stringifyExact(response));

/**
 * One subscription over a graphql-transport-ws connection of its own. The client in `graphql-ws` would round large
 * numbers, and cannot stop reading.
 */
class SubscriptionSocket implements StreamConnection {
  readonly #call: StreamCall;
  readonly #listener: StreamListener;
  readonly #socket: WebSocket;
  #stage: "connecting" | "greeting" | "subscribed" | "closing" = "connecting";
  #headers: IncomingHttpHeaders = {};
  #timer: NodeJS.Timeout | undefined;
  #wasHeard = true;

  constructor(call: StreamCall, listener: StreamListener) {
    const { target, maxBytes } = call;
    this.#call = call;
    this.#listener = listener;
    const options = { ...target.tls, headers: headersOf(call), maxPayload: maxBytes, perMessageDeflate: false };
    this.#socket = new WebSocket(target.origin + target.path, "graphql-transport-ws", options)
      .on("unexpected-response", (_request, { statusCode }) => {
        const hint = "serve graphql-transport-ws there, or set subscriptions.protocol or subscriptions.path";
        listener.answered(failure("bad-response", `HTTP ${statusCode} in place of a WebSocket: ${hint}`));
      })
      .on("upgrade", ({ headers }) => {
        this.#headers = headers;
        this.#stage = "greeting";
      })
      .on("open", () => this.#greet())
      .on("pong", () => this.#hear())
      .on("message", (data) => this.#read(data.toString()))
      .on("error", (error) => {
        if (systemCodeOf(error) === "WS_ERR_UNSUPPORTED_MESSAGE_LENGTH") this.#end(tooLarge(maxBytes));
        else this.#lose(causeOf(error));
      })
      .on("close", (code) => this.#closed(code));
  }

  pause(): void {
    this.#socket.pause();
  }

  resume(): void {
    this.#wasHeard = true;
    // ws throws when it is told to resume a connection that never opened.
    if (this.#socket.isPaused) this.#socket.resume();
  }

  close(): void {
    if (this.#stage === "closing") return;
    if (this.#stage === "subscribed") this.#socket.send('{"id":"1","type":"complete"}');
    this.#stage = "closing";
    clearInterval(this.#timer);
    this.#timer = setTimeout(() => this.#socket.terminate(), CLOSE_MS).unref();
    this.#socket.close(1000);
  }

  /** Some servers look for headers at the top of the payload, and others under `headers`. */
  #greet(): void {
    const { host: _host, ...headers } = headersOf(this.#call);
    this.#socket.send(JSON.stringify({ type: "connection_init", payload: { ...headers, headers } }));
  }

  #subscribe(): void {
    this.#stage = "subscribed";
    this.#socket.send(`{"id":"1","type":"subscribe","payload":${this.#call.body}}`);
    // The protocol does not acknowledge a subscription, but this ping's answer shows that it has been read.
    this.#socket.ping();
    this.#timer = setInterval(() => this.#keepAlive(), this.#call.keepAliveMs).unref();
  }

  #hear(): void {
    this.#wasHeard = true;
    if (this.#stage === "subscribed") this.#listener.opened(this.#headers);
  }

  #keepAlive(): void {
    if (!this.#wasHeard && !this.#socket.isPaused) {
      this.#lose(`no answer to a ping within ${this.#call.keepAliveMs} ms`);
      return;
    }
    this.#wasHeard = false;
    this.#socket.ping();
  }

  /** It runs in the socket's event, where an error would end the process. JSON can nest too deep to be written again. */
  #read(text: string): void {
    try {
      const message = parseExact(text);
      this.#receive(isJsonObject(message) ? message : {});
    } catch (error) {
      // A parser's message would quote the text.
      this.#lose(`a message cannot be read: ${error instanceof SyntaxError ? "it is not JSON" : messageOf(error)}`);
    }
  }

  #receive({ type, payload = null }: JsonObject): void {
    if (type === "ping") this.#socket.send('{"type":"pong"}');
    else if (type === "connection_ack" && this.#stage === "greeting") this.#subscribe();
    else if (type === "next" || type === "error" || type === "complete") {
      this.#hear();
      if (type === "next") this.#listener.event(bytesOf(payload));
      else if (type === "complete") this.#listener.ended({ kind: "complete" });
      else this.#listener.ended({ kind: "error", body: bytesOf({ errors: [payload].flat() }) });
    } else if (type !== "pong" && type !== "connection_ack") this.#lose("a message is not graphql-transport-ws");
  }

  #closed(code: number): void {
    clearTimeout(this.#timer);
    if (this.#stage === "greeting" && refusalCodes.has(code)) {
      const extensions = { code: code === 4401 ? "UNAUTHENTICATED" : "FORBIDDEN" };
      const body = bytesOf({ errors: [{ message: "The subgraph refused the subscription.", extensions }] });
      this.#listener.answered({ ok: true, status: code - 4000, headers: {}, body });
    } else this.#lose(`the WebSocket was closed with code ${code}`);
    this.#stage = "closing";
  }

  #lose(cause: string): void {
    if (this.#stage === "greeting") this.#listener.answered(failure("bad-response", cause));
    this.#end(this.#stage === "closing" ? { kind: "complete" } : { kind: "lost", cause });
  }

  #end(ending: Ending): void {
    this.#listener.ended(ending);
    this.#socket.terminate();
  }
}

export const connect: Connect = (call, listener) => new SubscriptionSocket(call, listener);
