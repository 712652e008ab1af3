import type { IncomingHttpHeaders } from "node:http";
import { Readable } from "node:stream";
import { type Dispatcher, errors } from "undici";
import { messageOf, systemCodeOf } from "../../diagnostics/problem.js";
import type { Cancellation } from "../request-context.js";
import type { Connections } from "./connections.js";
import { DEFAULT_MAX_RESPONSE_BYTES } from "./transport-settings.js";

export interface SubgraphReply {
  readonly ok: true;
  readonly status: number;
  readonly headers: IncomingHttpHeaders;
  readonly body: Buffer;
  /** The messages of its errors are not for clients. */
  readonly masksErrors?: boolean;
  /** Set when it opened a subscription. Each event passes through it, as a reply passes through the features. */
  readonly passEvent?: (event: SubgraphReply) => SubgraphReply | Promise<SubgraphReply>;
}

export interface SubgraphFailure {
  readonly ok: false;
  readonly kind: "unreachable" | "timeout" | "cancelled" | "bad-response";
  /** For the log alone: it may name hosts. */
  readonly cause: string;
  /** Set when the connection failed. With `unsent`, no byte of the request left the gateway. */
  readonly lost?: "unsent" | "maybe-sent";
  /** The request could not be written, or its answer is too large. The subgraph may be well. */
  readonly isRequestsFault?: true;
  readonly isBreakerOpen?: true;
}

export interface ExchangeOptions {
  readonly request: Dispatcher.DispatchOptions;
  /** A body to stream. The timeout then starts again with each chunk, and rests while the next is awaited. */
  readonly chunks?: AsyncIterable<Buffer> | undefined;
  readonly timeoutMs: number;
  /** A shorter time in which to get a connection. */
  readonly connectMs?: number | undefined;
  /** For the answer as it is sent, and again once it is decompressed. */
  readonly maxBytes?: number | undefined;
  /** Sending it twice does no harm. */
  readonly repeatable: boolean;
  readonly cancellation: Cancellation | undefined;
}

/** How a kept-alive connection fails when the subgraph closes it just as a request sets out. */
const closedConnectionCodes = new Set(["UND_ERR_SOCKET", "ECONNRESET", "EPIPE"]);

/** A header that cannot be sent, or a gateway that is stopping. */
const requestFaultCodes = new Set(["UND_ERR_INVALID_ARG", "UND_ERR_NOT_SUPPORTED", "UND_ERR_DESTROYED"]);

const cancelled: SubgraphFailure = { ok: false, kind: "cancelled", cause: "the client went away" };

function tooLarge(maxBytes: number): SubgraphFailure {
  const cause = `the answer is larger than max_response_bytes, which is ${maxBytes}`;
  return { ok: false, kind: "bad-response", cause, isRequestsFault: true };
}

async function decoded(reply: SubgraphReply, maxBytes: number): Promise<SubgraphReply | SubgraphFailure> {
  const { "content-encoding": encoding, "content-length": _length, ...headers } = reply.headers;
  try {
    const { decompress } = await import("./decompress.js");
    return { ...reply, headers, body: await decompress(reply.body, String(encoding), maxBytes) };
  } catch (error) {
    if (systemCodeOf(error) === "ERR_BUFFER_TOO_LARGE") return tooLarge(maxBytes);
    return { ok: false, kind: "bad-response", cause: `the answer cannot be decompressed: ${messageOf(error)}` };
  }
}

export function causeOf(error: unknown): string {
  // A host with several addresses fails with one error for each, under an empty message.
  return error instanceof AggregateError ? error.errors.map(messageOf).join("; ") : messageOf(error);
}

/** One request to a subgraph, from waiting for a connection to the answer's last byte. */
class Exchange implements Dispatcher.DispatchHandler {
  readonly #connections: Connections;
  readonly #request: Dispatcher.DispatchOptions;
  readonly #resolve: (result: SubgraphReply | SubgraphFailure) => void;
  readonly #timer: NodeJS.Timeout;
  readonly #connectTimer: NodeJS.Timeout | undefined;
  readonly #maxBytes: number;
  readonly #chunks: Buffer[] = [];
  #mayRepeat: boolean;
  #wasSent = false;
  #settled = false;
  #awaitsChunk = false;
  #controller: Dispatcher.DispatchController | undefined;
  #status = 0;
  #headers: IncomingHttpHeaders = {};
  #bytes = 0;

  constructor(
    connections: Connections,
    options: ExchangeOptions,
    resolve: (result: SubgraphReply | SubgraphFailure) => void,
  ) {
    const { timeoutMs, connectMs, request, chunks } = options;
    this.#connections = connections;
    this.#maxBytes = options.maxBytes ?? DEFAULT_MAX_RESPONSE_BYTES;
    this.#request = chunks ? { ...request, body: Readable.from(this.#paced(chunks), { objectMode: false }) } : request;
    this.#mayRepeat = options.repeatable;
    this.#resolve = resolve;
    this.#timer = setTimeout(() => {
      if (this.#awaitsChunk) return;
      this.#abandon({ ok: false, kind: "timeout", cause: `no whole answer within ${timeoutMs} ms` });
    }, timeoutMs);
    if (connectMs) {
      this.#connectTimer = setTimeout(() => {
        if (this.#wasSent) return;
        this.#abandon({ ok: false, kind: "unreachable", cause: `no connection in ${connectMs} ms`, lost: "unsent" });
      }, connectMs);
    }
    options.cancellation?.onCancel(() => this.#abandon(cancelled));
  }

  send(dispatcher: Dispatcher): void {
    this.#controller = undefined;
    dispatcher.dispatch(this.#request, this);
  }

  onRequestStart(controller: Dispatcher.DispatchController): void {
    this.#wasSent = true;
    // A request that was given up while it waited for a connection must not be sent late.
    if (this.#settled) controller.abort(new Error("abandoned"));
    else this.#controller = controller;
  }

  onResponseStart(_controller: Dispatcher.DispatchController, status: number, headers: IncomingHttpHeaders): void {
    this.#mayRepeat = false;
    this.#status = status;
    this.#headers = headers;
    if (Number(headers["content-length"]) > this.#maxBytes) this.#abandon(tooLarge(this.#maxBytes));
  }

  onResponseData(_controller: Dispatcher.DispatchController, chunk: Buffer): void {
    this.#bytes += chunk.length;
    if (this.#bytes <= this.#maxBytes) this.#chunks.push(chunk);
    else this.#abandon(tooLarge(this.#maxBytes));
  }

  onResponseEnd(): void {
    if (this.#settled) return;
    this.#controller = undefined;
    const body = (this.#chunks.length === 1 && this.#chunks[0]) || Buffer.concat(this.#chunks);
    const reply: SubgraphReply = { ok: true, status: this.#status, headers: this.#headers, body };
    if (this.#headers["content-encoding"] === undefined || body.length === 0) this.#settle(reply);
    else void decoded(reply, this.#maxBytes).then((result) => this.#settle(result));
  }

  onResponseError(_controller: Dispatcher.DispatchController, error: Error): void {
    if (this.#settled) return;
    if (this.#mayRepeat && closedConnectionCodes.has(systemCodeOf(error) ?? "")) {
      this.#mayRepeat = false;
      // Whatever closed this connection may have closed every other that is kept alive.
      this.send(this.#connections.fresh);
      return;
    }
    const answered = this.#status !== 0 || error instanceof errors.HTTPParserError;
    const failure = { ok: false, kind: answered ? "bad-response" : "unreachable", cause: causeOf(error) } as const;
    if (requestFaultCodes.has(systemCodeOf(error) ?? "")) this.#settle({ ...failure, isRequestsFault: true });
    else this.#settle({ ...failure, lost: this.#wasSent ? "maybe-sent" : "unsent" });
  }

  /** Nothing is taken before there is a connection, so another target can still have the whole body. */
  async *#paced(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    const awaitSubgraph = () => {
      this.#awaitsChunk = false;
      if (!this.#settled) this.#timer.refresh();
    };
    for await (const chunk of chunks) {
      awaitSubgraph();
      yield chunk;
      this.#awaitsChunk = true;
    }
    awaitSubgraph();
  }

  #abandon(failure: SubgraphFailure): void {
    if (this.#settled) return;
    this.#settle(failure);
    this.#controller?.abort(new Error(failure.cause));
  }

  #settle(result: SubgraphReply | SubgraphFailure): void {
    this.#settled = true;
    clearTimeout(this.#timer);
    clearTimeout(this.#connectTimer);
    this.#resolve(result);
  }
}

/** Never rejects. */
export function exchange(connections: Connections, options: ExchangeOptions): Promise<SubgraphReply | SubgraphFailure> {
  if (options.cancellation?.cancelled) return Promise.resolve(cancelled);
  return new Promise((resolve) => new Exchange(connections, options, resolve).send(connections.keptAlive));
}
