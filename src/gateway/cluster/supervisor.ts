import { setTimeout as sleep } from "node:timers/promises";
import { problem } from "../../diagnostics/problem.js";
import type { Settings } from "../config/settings.js";
import { type Log, logDiagnostic } from "../telemetry/log.js";
import { FLUSH_MS } from "../telemetry/tracing/limits.js";
import { Worker } from "./worker.js";

const FIRST_PAUSE_MS = 100;
const LONGEST_PAUSE_MS = 10_000;
/** A worker that has lived this long did not die of what killed the one before. */
const STEADY_MS = 30_000;
const EXIT_MS = 1000;
/** A worker that hangs must not hold up mutations. It reads the call when it wakes. */
const FORGET_MS = 2000;

/** Keeps up the number of workers. */
export class Supervisor {
  readonly #settings: Settings;
  readonly #log: Log;
  readonly #onFork: (worker: Worker) => void;
  readonly #workers = new Set<Worker>();
  #replacing = true;

  constructor(settings: Settings, log: Log, onFork: (worker: Worker) => void) {
    this.#settings = settings;
    this.#log = log;
    this.#onFork = onFork;
  }

  start(): void {
    for (let count = 0; count < this.#settings.workers; count++) void this.#keepOne();
  }

  stopReplacing(): void {
    this.#replacing = false;
  }

  async stop(): Promise<void> {
    this.stopReplacing();
    const limitMs = EXIT_MS + (this.#settings.file.config.tracing ? FLUSH_MS : 0);
    await Promise.all([...this.#workers].map((worker) => worker.within(limitMs, worker.call("exit"))));
  }

  #forget(tags: readonly number[]): Promise<boolean> {
    // A worker that is still starting has nothing cached.
    const calls = [...this.#workers]
      .filter(({ hasStarted }) => hasStarted)
      .map((worker) => worker.call("forget", tags));
    return Promise.race([Promise.allSettled(calls).then(() => true), sleep(FORGET_MS, false, { ref: false })]);
  }

  async #keepOne(): Promise<void> {
    let pauseMs = 0;
    while (this.#replacing) {
      const forkedAt = performance.now();
      const worker = new Worker(this.#settings, this.#log, (tags) => this.#forget(tags));
      this.#workers.add(worker);
      this.#onFork(worker);
      const cause = await worker.ended;
      this.#workers.delete(worker);
      if (!this.#replacing) return;

      if (performance.now() - forkedAt > STEADY_MS) pauseMs = 0;
      const message = `Worker ${worker.pid} ended: ${cause.replace(/\.$/, "")}. Another starts ${pauseMs ? `in ${pauseMs} ms` : "now"}.`;
      logDiagnostic(this.#log, problem("WORKER_ENDED", message), { worker: worker.pid, pauseMs });
      await new Promise((resolve) => setTimeout(resolve, pauseMs).unref());
      pauseMs = Math.min(Math.max(pauseMs * 2, FIRST_PAUSE_MS), LONGEST_PAUSE_MS);
    }
  }
}
