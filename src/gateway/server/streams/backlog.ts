import type { Writable } from "node:stream";

/** Long enough for a client that reads to get through a burst. */
export const CATCH_UP_MS = 2000;

/** Watches the bytes that one client has not taken yet. */
export class Backlog {
  readonly #output: Writable;
  readonly #maxBytes: number;
  readonly #patienceMs: number;
  readonly #cutOff: () => void;
  #waiting: Promise<void> | undefined;

  constructor(output: Writable, maxBytes: number, patienceMs: number, cutOff: () => void) {
    this.#output = output;
    this.#maxBytes = maxBytes;
    this.#patienceMs = patienceMs;
    this.#cutOff = cutOff;
  }

  /** Call it after each write. Past the limit, it gives a promise to await before the next. */
  room(): Promise<void> | undefined {
    if (this.#output.writableLength <= this.#maxBytes || this.#output.destroyed) return undefined;
    this.#waiting ??= new Promise((resolve) => {
      const settle = () => {
        clearTimeout(timer);
        this.#output.off("drain", settle).off("close", settle);
        this.#waiting = undefined;
        resolve();
      };
      const timer = setTimeout(() => {
        if (this.#output.writableLength > this.#maxBytes) this.#cutOff();
        else settle();
      }, this.#patienceMs).unref();
      this.#output.on("drain", settle).on("close", settle);
    });
    return this.#waiting;
  }
}
