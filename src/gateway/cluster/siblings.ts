import type { Notice } from "./protocol.js";

/** A worker's way to the other workers, through the primary. */
export class Siblings {
  readonly #tell: (notice: Notice) => void;
  readonly #waiting = new Map<number, (isDone: boolean) => void>();
  #calls = 0;

  constructor(tell: (notice: Notice) => void) {
    this.#tell = tell;
  }

  /** Resolves with whether every worker has dropped the cached responses with these tags. */
  forget(tags: readonly number[]): Promise<boolean> {
    return new Promise((resolve) => {
      const id = this.#calls++;
      this.#waiting.set(id, resolve);
      this.#tell({ kind: "forget", id, tags });
    });
  }

  settle(id: number, isDone: boolean): void {
    this.#waiting.get(id)?.(isDone);
    this.#waiting.delete(id);
  }
}
