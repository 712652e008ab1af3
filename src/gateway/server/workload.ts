import { setTimeout as sleep } from "node:timers/promises";

/** Counts what a drain waits for. */
export class Workload {
  #unfinished = 0;
  #onIdle: (() => void) | undefined;

  /** The work lasts until the function that this returns is first called. */
  begin(): () => void {
    let isOver = false;
    this.#unfinished += 1;
    return () => {
      if (isOver) return;
      isOver = true;
      if (--this.#unfinished === 0) this.#onIdle?.();
    };
  }

  /** Resolves with whether all of it ended in time. */
  async ended(withinMs: number, hurry: AbortSignal): Promise<boolean> {
    const idle = new AbortController();
    this.#onIdle = () => idle.abort();
    if (this.#unfinished > 0) await pause(withinMs, AbortSignal.any([hurry, idle.signal]));
    return this.#unfinished === 0;
  }
}

export const pause = (ms: number, signal: AbortSignal) => sleep(ms, undefined, { signal }).catch(() => undefined);
