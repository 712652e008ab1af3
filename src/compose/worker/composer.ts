import { Worker } from "node:worker_threads";
import type { Artifact } from "../../artifact/artifact.js";
import type { Diagnostic, Outcome } from "../../diagnostics/diagnostic.js";
import { composedPartOf } from "../cache/cache.js";
import type { Project } from "../project.js";
import type { Answer, Job } from "./messages.js";
import { isBig } from "./project-size.js";

/** A new thread must compose from nothing, so outdated work gets as long as the slowest job took, and at least this. */
const MIN_GRACE_MS = 5000;

/** The composer makes much short-lived garbage, and a large nursery lets most of it die uncopied. */
const NURSERY_MB = 96;

export interface ComposerOptions {
  /** A module that calls `answerJobs`. */
  readonly thread?: URL;
}

export interface Listeners {
  /** Once it aborts, nothing more is heard, and the job rejects. */
  readonly outdated?: AbortSignal | undefined;
  readonly onPhase?: ((phase: string) => void) | undefined;
  /** For a big project, hears of errors that are certain before the result is. The result holds them too. */
  readonly onErrors?: ((diagnostics: readonly Diagnostic[]) => void) | undefined;
}

/** A thread that keeps the composer loaded, and what it worked out for earlier projects. Jobs run in turn. */
export class Composer {
  readonly #options: ComposerOptions;
  #worker: Worker | undefined;
  #queue: Promise<unknown> = Promise.resolve();
  #graceMs = MIN_GRACE_MS;
  #isStopped = false;

  constructor(options: ComposerOptions = {}) {
    this.#options = options;
    this.#worker = this.#spawn();
  }

  compose(project: Project, listeners: Listeners = {}): Promise<Outcome<Artifact>> {
    const outdated = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
    listeners.outdated?.addEventListener("abort", () => Atomics.store(outdated, 0, 1), { once: true });
    const tellsEarly = listeners.onErrors !== undefined && isBig(project);
    return this.#enqueue({ compose: { project: composedPartOf(project), tellsEarly, outdated } }, listeners);
  }

  /** Runs a job of the kind that the thread's module adds. */
  ask<Result>(job: unknown): Promise<Result> {
    return this.#enqueue({ other: job }, {});
  }

  /** Jobs that have not ended reject. */
  stop(): void {
    this.#isStopped = true;
    void this.#worker?.terminate();
  }

  #spawn(): Worker {
    const { thread = new URL("./compose-thread.js", import.meta.url) } = this.#options;
    // Outside production, each failed `instanceof` in graphql looks for a second copy of the package.
    const env = { ...process.env, NODE_ENV: "production" };
    const worker = new Worker(thread, { env, resourceLimits: { maxYoungGenerationSizeMb: NURSERY_MB } });
    const forget = () => {
      if (this.#worker === worker) this.#worker = undefined;
    };
    return worker.on("error", forget).on("exit", forget);
  }

  #enqueue<Result>(job: Job<unknown>, listeners: Listeners): Promise<Result> {
    const result = this.#queue.then(() => this.#run<Result>(job, listeners));
    this.#queue = result.catch(() => undefined);
    return result;
  }

  async #run<Result>(job: Job<unknown>, { outdated, onPhase, onErrors }: Listeners): Promise<Result> {
    outdated?.throwIfAborted();
    if (this.#isStopped) throw new Error("The composer has been stopped.");
    this.#worker ??= this.#spawn();
    const worker = this.#worker;
    const startedAt = performance.now();
    let grace: NodeJS.Timeout | undefined;
    const endSoon = () => {
      grace = setTimeout(() => void worker.terminate(), this.#graceMs);
    };
    outdated?.addEventListener("abort", endSoon);
    try {
      const result = await resultOf<Result>(worker, job, (news) => {
        if (outdated?.aborted) return;
        if (news.kind === "phase") onPhase?.(news.phase);
        else onErrors?.(news.diagnostics);
      });
      this.#graceMs = Math.max(this.#graceMs, performance.now() - startedAt);
      outdated?.throwIfAborted();
      return result;
    } finally {
      outdated?.removeEventListener("abort", endSoon);
      clearTimeout(grace);
    }
  }
}

type News = Extract<Answer<never>, { kind: "phase" | "errors" }>;

function resultOf<Result>(worker: Worker, job: Job<unknown>, hear: (news: News) => void): Promise<Result> {
  return new Promise((resolve, reject) => {
    const stopListening = () => worker.off("message", onAnswer).off("error", onError).off("exit", onExit);
    const onError = (error: Error) => {
      stopListening();
      reject(error);
    };
    const onExit = () => onError(new Error("The thread that composes ended without a result."));
    const onAnswer = (answer: Answer<Result>) => {
      if (answer.kind === "given-up") return onError(new Error("A newer project outdated this one."));
      if (answer.kind !== "result") return hear(answer);
      stopListening();
      resolve(answer.result);
    };
    worker.on("message", onAnswer).on("error", onError).on("exit", onExit).postMessage(job);
  });
}
