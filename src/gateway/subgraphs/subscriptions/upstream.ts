import type { IncomingHttpHeaders } from "node:http";
import { messageOf } from "../../../diagnostics/problem.js";
import type { SubgraphResult } from "../request.js";
import {
  type Connect,
  type Ending,
  failure,
  type StreamCall,
  type StreamConnection,
  type StreamListener,
} from "./transport.js";

/** With this much waiting, the connection is not read until the queue is empty. */
const MAX_QUEUED_BYTES = 64 * 1024;

/** One subscription at a subgraph: its connection, and the events that wait to be taken. */
export class Upstream implements StreamListener {
  readonly #queue: Buffer[] = [];
  #queuedBytes = 0;
  #connection: StreamConnection | undefined;
  #settleOpening: ((result: SubgraphResult) => void) | undefined;
  #ending: Ending | undefined;
  #wake: (() => void) | undefined;

  /** Call it once. It never rejects, and a reply with `passEvent` means that events will follow. */
  open(connect: Connect, call: StreamCall, timeoutMs: number): Promise<SubgraphResult> {
    return new Promise((resolve) => {
      const timer = setTimeout(() => this.answered(failure("timeout", `no stream within ${timeoutMs} ms`)), timeoutMs);
      this.#settleOpening = (result) => {
        this.#settleOpening = undefined;
        clearTimeout(timer);
        resolve(result);
      };
      try {
        this.#connection = connect(call, this);
      } catch (error) {
        this.answered({ ...failure("unreachable", messageOf(error)), isRequestsFault: true });
      }
    });
  }

  /** For one caller at a time. */
  async next(): Promise<Buffer | Ending> {
    for (;;) {
      const next = this.#queue.shift() ?? this.#ending;
      if (this.#queue.length === 0 && this.#queuedBytes >= MAX_QUEUED_BYTES) this.#connection?.resume();
      if (this.#queue.length === 0) this.#queuedBytes = 0;
      if (next) return next;
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
    }
  }

  /** Unsubscribes, and keeps the events that were sent before that. */
  finish(): void {
    this.#connection?.close();
  }

  /** Unsubscribes, and drops the events that wait. */
  abandon(): void {
    this.#queue.length = 0;
    this.#settleOpening?.(failure("cancelled", "the client went away"));
    this.ended({ kind: "complete" });
  }

  opened(headers: IncomingHttpHeaders): void {
    this.#settleOpening?.({ ok: true, status: 200, headers, body: Buffer.from("{}"), passEvent: (event) => event });
  }

  answered(result: SubgraphResult): void {
    if (!this.#settleOpening) return;
    this.#settleOpening(result);
    this.abandon();
  }

  event(body: Buffer): void {
    if (this.#ending) return;
    this.#queue.push(body);
    this.#queuedBytes += body.length + 1;
    if (this.#queuedBytes >= MAX_QUEUED_BYTES) this.#connection?.pause();
    this.#wake?.();
  }

  ended(ending: Ending): void {
    if (this.#ending) return;
    this.#ending = ending;
    if (ending.kind === "too-large") this.opened({});
    this.#settleOpening?.(failure("unreachable", "cause" in ending ? ending.cause : "it ended at once"));
    this.#connection?.resume();
    this.#connection?.close();
    this.#wake?.();
  }
}
