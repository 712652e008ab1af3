import type { IncomingMessage } from "node:http";
import { finished, Readable } from "node:stream";
import { Busboy, type BusboyInstance } from "@fastify/busboy";
import type { UploadLimits } from "../config/sections/uploads.js";
import { Cancellation } from "../request-context.js";
import type { Rejection } from "../server/rejection.js";
import { malformed, stalled, tooManyFiles } from "./refusals.js";

export interface Part {
  readonly name: string;
  readonly filename: string | undefined;
  readonly type: string;
  readonly content: Readable;
}

const MAX_PART_HEADER_BYTES = 16_384;

const cutShort = malformed("The multipart body ends before its closing boundary.");
const noBoundary = malformed("The content-type names no boundary. Let the HTTP client set it from the form.");

/** A client's multipart body, read only as fast as its parts are taken. */
export class Form {
  /** Why it stopped early. From then on it gives no more parts or bytes. */
  failure: Rejection | undefined;
  /** Fires when it fails or is closed. */
  readonly stopping = new Cancellation();
  readonly #request: IncomingMessage;
  readonly #parts = new Readable({ objectMode: true, read() {} });
  readonly #arrivals = this.#parts[Symbol.asyncIterator]();
  readonly #contents: Readable[] = [];
  readonly #timer: NodeJS.Timeout;
  #awaitsClient = false;

  constructor(request: IncomingMessage, limits: UploadLimits) {
    this.#request = request;
    this.#timer = setTimeout(() => this.#awaitsClient && this.fail(stalled(limits.timeout)), limits.timeout);
    try {
      request.pipe(this.#openParser(limits.max_files));
    } catch {
      this.fail(noBoundary);
    }
    finished(request, (error) => error && this.fail(cutShort));
  }

  /** Undefined at the end, and after a failure. */
  nextPart(): Promise<Part | undefined> {
    return this.#next(this.#arrivals);
  }

  /** The content was whole only if the form has not stopped when this ends. */
  async *chunksOf({ content }: Part): AsyncGenerator<Buffer> {
    const chunks: AsyncIterator<Buffer> = content[Symbol.asyncIterator]();
    for (let chunk = await this.#next(chunks); chunk; chunk = await this.#next(chunks)) yield chunk;
  }

  /** Gives the first failure, which is the cause of any other. */
  fail(failure: Rejection): Rejection {
    if (!this.stopping.cancelled) this.failure = failure;
    this.close();
    return this.failure ?? failure;
  }

  /** The rest is discarded as it comes: closing the connection under a sending client would hide the answer from it. */
  close(): void {
    if (this.stopping.cancelled) return;
    this.stopping.cancel();
    clearTimeout(this.#timer);
    this.#request.unpipe().resume();
    for (const stream of [this.#parts, ...this.#contents]) stream.destroy();
  }

  #openParser(maxFiles: number): BusboyInstance {
    return new Busboy({
      headers: { "content-type": this.#request.headers["content-type"] ?? "" },
      // As streams, `operations` and `map` are refused the moment that they pass their limit.
      isPartAFile: () => true,
      preservePath: true,
      limits: { parts: maxFiles + 2, headerSize: MAX_PART_HEADER_BYTES },
    })
      .on("file", (name: string | undefined, content: Readable, filename: string | undefined, _encoding, type) => {
        this.#contents.push(content.on("error", () => this.fail(cutShort)));
        this.#parts.push({ name: name ?? "", filename, type, content } satisfies Part);
      })
      .on("partsLimit", () => this.fail(tooManyFiles(maxFiles)))
      .on("error", () => this.fail(cutShort))
      .on("finish", () => this.#parts.push(null));
  }

  /** The client is timed only here, so that a slow subgraph never counts against it. */
  async #next<Value>(values: AsyncIterator<Value>): Promise<Value | undefined> {
    if (this.stopping.cancelled) return undefined;
    this.#awaitsClient = true;
    this.#timer.refresh();
    const next = await values.next().catch(() => void this.fail(cutShort));
    this.#awaitsClient = false;
    return next && !next.done && !this.stopping.cancelled ? next.value : undefined;
  }
}
