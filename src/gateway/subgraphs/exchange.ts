import type { IncomingHttpHeaders } from "node:http";
import { type Dispatcher, errors } from "undici";
import { messageOf, systemCodeOf } from "../../diagnostics/problem.js";
import type { Cancellation } from "../request-context.js";

export const MAX_RESPONSE_BYTES = 128 * 1024 * 1024;

export interface SubgraphReply {
  readonly ok: true;
  readonly status: number;
  readonly headers: IncomingHttpHeaders;
  readonly body: Buffer;
  /** The messages of its errors are not for clients. */
  readonly masksErrors?: boolean;
}

export interface SubgraphFailure {
  readonly ok: false;
  readonly kind: "unreachable" | "timeout" | "cancelled" | "bad-response";
  /** For the log alone: it may name hosts. */
  readonly cause: string;
}

export interface ExchangeOptions {
  readonly request: Dispatcher.DispatchOptions;
  readonly timeoutMs: number;
  /** Sending it twice does no harm. */
  readonly repeatable: boolean;
  readonly cancellation: Cancellation | undefined;
}

/** How a kept-alive connection fails when the subgraph closes it just as a request sets out. */
const closedConnectionCodes = new Set(["UND_ERR_SOCKET", "ECONNRESET", "EPIPE"]);

function causeOf(error: unknown): string {
  // A host with several addresses fails with one error for each, under an empty message.
  return error instanceof AggregateError ? error.errors.map(messageOf).join("; ") : messageOf(error);
}

/** One request to a subgraph, from waiting for a connection to the answer's last byte. */
class Exchange implements Dispatcher.DispatchHandler {
  readonly #dispatcher: Dispatcher;
  readonly #request: Dispatcher.DispatchOptions;
  readonly #resolve: (result: SubgraphReply | SubgraphFailure) => void;
  readonly #timer: NodeJS.Timeout;
  readonly #chunks: Buffer[] = [];
  #mayRepeat: boolean;
  #settled = false;
  #controller: Dispatcher.DispatchController | undefined;
  #status = 0;
  #headers: IncomingHttpHeaders = {};
  #bytes = 0;

  constructor(
    dispatcher: Dispatcher,
    options: ExchangeOptions,
    resolve: (result: SubgraphReply | SubgraphFailure) => void,
  ) {
    const { timeoutMs } = options;
    this.#dispatcher = dispatcher;
    this.#request = options.request;
    this.#mayRepeat = options.repeatable;
    this.#resolve = resolve;
    this.#timer = setTimeout(() => this.#abandon("timeout", `no whole answer within ${timeoutMs} ms`), timeoutMs);
    options.cancellation?.onCancel(() => this.#abandon("cancelled", "the client went away"));
  }

  send(): void {
    this.#controller = undefined;
    this.#dispatcher.dispatch(this.#request, this);
  }

  onRequestStart(controller: Dispatcher.DispatchController): void {
    // A request that was given up while it waited for a connection must not be sent late.
    if (this.#settled) controller.abort(new Error("abandoned"));
    else this.#controller = controller;
  }

  onResponseStart(_controller: Dispatcher.DispatchController, status: number, headers: IncomingHttpHeaders): void {
    this.#mayRepeat = false;
    this.#status = status;
    this.#headers = headers;
  }

  onResponseData(_controller: Dispatcher.DispatchController, chunk: Buffer): void {
    this.#bytes += chunk.length;
    if (this.#bytes <= MAX_RESPONSE_BYTES) this.#chunks.push(chunk);
    else this.#abandon("bad-response", `the answer is larger than ${MAX_RESPONSE_BYTES} bytes`);
  }

  onResponseEnd(): void {
    const body = (this.#chunks.length === 1 && this.#chunks[0]) || Buffer.concat(this.#chunks);
    this.#settle({ ok: true, status: this.#status, headers: this.#headers, body });
  }

  onResponseError(_controller: Dispatcher.DispatchController, error: Error): void {
    if (this.#settled) return;
    if (this.#mayRepeat && closedConnectionCodes.has(systemCodeOf(error) ?? "")) {
      this.#mayRepeat = false;
      // undici is still taking the closed connection apart.
      queueMicrotask(() => this.send());
      return;
    }
    const answered = this.#status !== 0 || error instanceof errors.HTTPParserError;
    this.#settle({ ok: false, kind: answered ? "bad-response" : "unreachable", cause: causeOf(error) });
  }

  #abandon(kind: SubgraphFailure["kind"], cause: string): void {
    if (this.#settled) return;
    this.#settle({ ok: false, kind, cause });
    this.#controller?.abort(new Error(cause));
  }

  #settle(result: SubgraphReply | SubgraphFailure): void {
    this.#settled = true;
    clearTimeout(this.#timer);
    this.#resolve(result);
  }
}

/** Never rejects. */
export function exchange(dispatcher: Dispatcher, options: ExchangeOptions): Promise<SubgraphReply | SubgraphFailure> {
  if (options.cancellation?.cancelled) {
    return Promise.resolve({ ok: false, kind: "cancelled", cause: "the client went away" });
  }
  return new Promise((resolve) => new Exchange(dispatcher, options, resolve).send());
}
