import { once } from "node:events";
import { Worker } from "node:worker_threads";
import type { Artifact } from "../../artifact/artifact.js";
import type { JudgedChange } from "../../check/changes/change.js";
import type { Project } from "../../compose/project.js";
import type { Outcome } from "../../diagnostics/diagnostic.js";
import type { Composed, Job } from "./compose-thread.js";

/** Outdated work gets this long to end by itself, which is about what a new thread needs to load the composer. */
const GRACE_MS = 700;

/** The composer makes much short-lived garbage, and a large nursery lets most of it die uncopied. */
const NURSERY_MB = 96;

/** A thread that keeps the composer loaded. It takes one job at a time. */
export class Composer {
  #worker: Worker | undefined = this.#spawn();

  /** Rejects if `outdated` aborts and the work does not end soon after. */
  compose(project: Project, outdated: AbortSignal): Promise<Outcome<Artifact>> {
    return this.#run({ project }, outdated);
  }

  compare(before: Composed, after: Composed, stopped: AbortSignal): Promise<JudgedChange[]> {
    return this.#run({ before, after }, stopped);
  }

  stop(): void {
    void this.#worker?.terminate();
    this.#worker = undefined;
  }

  #spawn(): Worker {
    const worker = new Worker(new URL("./compose-thread.js", import.meta.url), {
      resourceLimits: { maxYoungGenerationSizeMb: NURSERY_MB },
    });
    return worker.on("error", () => {
      if (this.#worker === worker) this.#worker = undefined;
    });
  }

  async #run<Result>(job: Job, signal: AbortSignal): Promise<Result> {
    signal.throwIfAborted();
    this.#worker ??= this.#spawn();
    const givenUp = new AbortController();
    let grace: NodeJS.Timeout | undefined;
    const giveUpSoon = () => {
      grace = setTimeout(() => givenUp.abort(), GRACE_MS);
    };
    signal.addEventListener("abort", giveUpSoon);
    try {
      this.#worker.postMessage(job);
      const [result] = await once(this.#worker, "message", { signal: givenUp.signal });
      return result;
    } catch (error) {
      this.stop();
      throw error;
    } finally {
      signal.removeEventListener("abort", giveUpSoon);
      clearTimeout(grace);
    }
  }
}
