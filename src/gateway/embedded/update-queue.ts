interface Update {
  apply(): Promise<unknown>;
  resolve(): void;
  reject(error: unknown): void;
}

/** Applies updates one at a time. Of those that wait, the newest goes first, and the others only if it fails. */
export class UpdateQueue {
  readonly #waiting: Update[] = [];
  #isBusy = true;

  /** Resolves when this update, or a newer one in its place, has been applied. */
  add(apply: Update["apply"]): Promise<void> {
    return new Promise((resolve, reject) => {
      this.#waiting.push({ apply, resolve, reject });
      if (!this.#isBusy) this.start();
    });
  }

  /** Until it is first called, updates wait. */
  start(): void {
    this.#isBusy = true;
    queueMicrotask(() => void this.#work());
  }

  async #work(): Promise<void> {
    for (let newest = this.#waiting.pop(); newest; newest = this.#waiting.pop()) {
      const olderCount = this.#waiting.length;
      try {
        await newest.apply();
        for (const { resolve } of [...this.#waiting.splice(0, olderCount), newest]) resolve();
      } catch (error) {
        newest.reject(error);
      }
    }
    this.#isBusy = false;
  }
}
