import { Worker } from "node:worker_threads";
import type { PlannerService } from "./planner/service.js";
import type { Call, Reply } from "./planner/thread.js";

/** A supergraph up to this size is built so quickly that it can share a thread with the one that is serving. */
const SMALL_SDL_LENGTH = 100_000;
/** Ending a thread returns all its memory, which collecting its garbage does not. */
const LOADS_PER_THREAD = 8;

/** One worker thread that runs the planner's service. */
export class PlannerThread {
  isAlive = true;
  loads = 0;
  readonly #worker: Worker;
  readonly #waiting = new Map<number, (reply: Reply) => void>();
  #calls = 0;
  #users = 0;

  constructor() {
    // Flags such as --input-type belong to the host's own entry point.
    this.#worker = new Worker(new URL("./planner/thread.js", import.meta.url), {
      execArgv: [],
      resourceLimits: { maxYoungGenerationSizeMb: 12 },
    });
    this.#worker.on("message", (reply: Reply) => {
      this.#waiting.get(reply.id)?.(reply);
      this.#waiting.delete(reply.id);
    });
    this.#worker
      .on("error", (error) => this.stop(error.message))
      .on("messageerror", (error) => this.stop(error.message));
    this.#worker.on("exit", () => this.stop());
  }

  call<Method extends keyof PlannerService>(
    method: Method,
    ...args: Parameters<PlannerService[Method]>
  ): Promise<ReturnType<PlannerService[Method]>> {
    return new Promise((resolve, reject) => {
      if (!this.isAlive) return reject(new Error("The planner's thread has ended."));
      const id = this.#calls++;
      this.#worker.postMessage({ id, method, args } satisfies Call);
      // A message loses its type on the way, and the service's own signature gives it back.
      this.#waiting.set(id, (reply) =>
        "error" in reply ? reject(new Error(reply.error)) : resolve(reply.result as ReturnType<PlannerService[Method]>),
      );
    });
  }

  retain(): void {
    this.loads += 1;
    this.#users += 1;
  }

  release(): void {
    if (--this.#users === 0) this.stop();
  }

  stop(cause = "it was stopped"): void {
    this.isAlive = false;
    void this.#worker.terminate();
    for (const [id, settle] of this.#waiting) settle({ id, error: `The planner's thread ended: ${cause}.` });
    this.#waiting.clear();
  }
}

function hasRoom({ isAlive, loads }: PlannerThread, supergraphSdl: string): boolean {
  return isAlive && (loads === 0 || (loads < LOADS_PER_THREAD && supergraphSdl.length <= SMALL_SDL_LENGTH));
}

/** Chooses the thread for each version. A large one gets its own, so that the old version can plan while it is built. */
export class PlannerThreads {
  /** Started at once, so that it loads its modules while the first artifact is read. */
  #latest = new PlannerThread();
  readonly #keepsSpare: boolean;

  /** A spare thread takes memory while it waits, and saves the next version half a second. */
  constructor(keepsSpare = false) {
    this.#keepsSpare = keepsSpare;
  }

  acquire(supergraphSdl: string): PlannerThread {
    if (!hasRoom(this.#latest, supergraphSdl)) this.#latest = new PlannerThread();
    const thread = this.#latest;
    thread.retain();
    if (this.#keepsSpare && !hasRoom(thread, supergraphSdl)) this.#latest = new PlannerThread();
    return thread;
  }

  /** The other threads end with their versions. */
  stop(): void {
    this.#latest.stop();
  }
}
