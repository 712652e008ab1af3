import { StringDecoder } from "node:string_decoder";

export interface ServerSentEvent {
  readonly name: string;
  readonly data: string;
}

/** Reads `text/event-stream` from chunks that may be cut anywhere. */
export class EventStreamReader {
  readonly #decoder = new StringDecoder();
  readonly #maxBytes: number;
  #line = "";
  #endedInReturn = false;
  #name = "";
  #data: string[] = [];
  #dataBytes = 0;
  #lineBytes = 0;

  constructor(maxBytes: number) {
    this.#maxBytes = maxBytes;
  }

  /** After `too-large` the stream cannot be read on. */
  *read(chunk: Buffer): Generator<ServerSentEvent | "too-large"> {
    const text = this.#decoder.write(chunk);
    const pieces = text.slice(this.#endedInReturn && text[0] === "\n" ? 1 : 0).split(/\r\n|\r|\n/);
    this.#endedInReturn = text.endsWith("\r");
    for (const [position, piece] of pieces.entries()) {
      this.#line += piece;
      this.#lineBytes += Buffer.byteLength(piece);
      if (this.#dataBytes + this.#lineBytes > this.#maxBytes) return yield "too-large";
      const event = position < pieces.length - 1 ? this.#endLine() : undefined;
      if (event) yield event;
    }
  }

  #endLine(): ServerSentEvent | undefined {
    const [line, bytes] = [this.#line, this.#lineBytes];
    [this.#line, this.#lineBytes] = ["", 0];
    if (line === "") {
      const event = { name: this.#name, data: this.#data.join("\n") };
      [this.#name, this.#data, this.#dataBytes] = ["", [], 0];
      return event.name || event.data ? event : undefined;
    }
    const [opening = "", field] = /^\uFEFF?(event|data)(?:: ?|$)/.exec(line) ?? [];
    if (field === "event") this.#name = line.slice(opening.length);
    if (field === "data") {
      this.#data.push(line.slice(opening.length));
      this.#dataBytes += bytes;
    }
    return undefined;
  }
}
