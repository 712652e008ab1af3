const QUOTE = 0x22;
const BACKSLASH = 0x5c;

/** Writing is synchronous, so every response can be built in the same memory. More than this is not kept. */
const KEPT_BYTES = 2 * 1024 * 1024;
let scratch = Buffer.allocUnsafeSlow(64 * 1024);

/** JSON that is built as bytes. Joining strings would leave several times the response's size as garbage. */
export class JsonBytes {
  /** Lowering it takes back what was written. */
  length = 0;
  #bytes = scratch;

  byte(code: number): void {
    this.#reserve(1)[this.length++] = code;
  }

  /** For text that is known to be ASCII, such as GraphQL's names and numbers. */
  ascii(text: string): void {
    const bytes = this.#reserve(text.length);
    let end = this.length;
    for (let index = 0; index < text.length; index += 1) bytes[end++] = text.charCodeAt(index);
    this.length = end;
  }

  /** Writes text in quotes, unless it has a character that is not ASCII or needs an escape. */
  plainString(text: string): boolean {
    const bytes = this.#reserve(text.length + 2);
    let end = this.length;
    bytes[end++] = QUOTE;
    for (let index = 0; index < text.length; index += 1) {
      const code = text.charCodeAt(index);
      if (code < 0x20 || code > 0x7e || code === QUOTE || code === BACKSLASH) return false;
      bytes[end++] = code;
    }
    bytes[end++] = QUOTE;
    this.length = end;
    return true;
  }

  json(text: string): void {
    this.length += this.#reserve(Buffer.byteLength(text)).write(text, this.length);
  }

  /** Writes an earlier part again. */
  repeat(start: number, end: number): void {
    this.#reserve(end - start).copyWithin(this.length, start, end);
    this.length += end - start;
  }

  finish(): Buffer {
    const result = Buffer.allocUnsafe(this.length);
    this.#bytes.copy(result, 0, 0, this.length);
    return result;
  }

  #reserve(count: number): Buffer {
    if (this.length + count > this.#bytes.length) {
      const larger = Buffer.allocUnsafeSlow(2 * (this.length + count));
      this.#bytes.copy(larger, 0, 0, this.length);
      this.#bytes = larger;
      if (larger.length <= KEPT_BYTES) scratch = larger;
    }
    return this.#bytes;
  }
}
