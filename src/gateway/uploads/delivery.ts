import { randomBytes } from "node:crypto";
import { PassThrough } from "node:stream";
import { Cancellation } from "../request-context.js";
import type { BodyStream } from "../subgraphs/call.js";
import type { Part } from "./form.js";
import type { Extracted } from "./stand-ins.js";

const mediaType = /^[\w!#$&^.+-]+\/[\w!#$&^.+-]+$/;

const escaped = (filename: string) => filename.replace(/["\\]/g, "\\$&").replace(/[\r\n]/g, encodeURIComponent);

/** The multipart body of one subgraph request, written as its files arrive. */
export class Delivery implements BodyStream {
  /** No client ever learns it, so no file can hold it. */
  readonly #boundary = `graphweld-${randomBytes(16).toString("hex")}`;
  readonly type = `multipart/form-data; boundary=${this.#boundary}`;
  readonly chunks = new PassThrough();
  readonly cancellation = new Cancellation();
  /** The files that are yet to begin: from the client's name for each part to ours. */
  readonly #due: Map<string, number>;
  #onRoom: (() => void) | undefined;

  constructor({ operations, paths }: Extracted) {
    this.#due = new Map([...paths.keys()].map((name, index) => [name, index]));
    const map = JSON.stringify({ ...[...paths.values()] });
    this.chunks.on("drain", () => this.#onRoom?.());
    this.chunks.write(`${this.#opening("operations")}\r\n\r\n${operations}\r\n${this.#opening("map")}\r\n\r\n${map}`);
    // A subgraph that sees the next boundary knows that the map is whole, and can start on the operation.
    this.chunks.write(`\r\n--${this.#boundary}`);
  }

  get awaitsFiles(): boolean {
    return this.#due.size > 0;
  }

  awaits(name: string): boolean {
    return this.#due.has(name);
  }

  beginFile({ name, filename, type }: Part): Promise<void> | undefined {
    const disposition = `form-data; name="${this.#due.get(name)}"; filename="${escaped(filename || "blob")}"`;
    const safeType = mediaType.test(type) ? type : "application/octet-stream";
    this.#due.delete(name);
    return this.write(`\r\nContent-Disposition: ${disposition}\r\nContent-Type: ${safeType}\r\n\r\n`);
  }

  /** Resolves when there is room for more. Once it is closed, bytes are dropped. */
  write(chunk: Buffer | string): Promise<void> | undefined {
    if (this.chunks.destroyed || this.chunks.write(chunk)) return undefined;
    return new Promise((resolve) => {
      this.#onRoom = resolve;
    });
  }

  /** Only this tells the subgraph that the file is whole. */
  endFile(): void {
    if (this.chunks.destroyed) return;
    if (this.awaitsFiles) this.chunks.write(`\r\n--${this.#boundary}`);
    else this.chunks.end(`\r\n--${this.#boundary}--\r\n`);
  }

  /** Breaks the subgraph request off, unless it already has all its files. */
  abort(): void {
    if (this.chunks.writableEnded) return;
    this.cancellation.cancel();
    this.close();
  }

  close(): void {
    this.#due.clear();
    this.chunks.destroy();
    this.#onRoom?.();
  }

  #opening(name: string): string {
    return `--${this.#boundary}\r\nContent-Disposition: form-data; name="${name}"`;
  }
}
