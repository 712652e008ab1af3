import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { Artifact } from "../../artifact/artifact.js";
import { composeProject } from "../../compose/compose.js";
import type { Project } from "../../compose/project.js";
import type { Outcome } from "../../diagnostics/diagnostic.js";

/** Below this many characters of SDL, composing takes less time than a thread needs to load the composer. */
const MIN_SIZE_FOR_THREAD = 100_000;

/** The composer makes much short-lived garbage, and a large nursery lets most of it die uncopied. */
const NURSERY_MB = 192;

export interface Composing {
  result(): Promise<Outcome<Artifact>>;
  /** Gives up, if the result is not wanted after all. */
  stop(): void;
}

function sizeOf({ subgraphs }: Project): number {
  return subgraphs.flatMap(({ sources }) => sources).reduce((size, { text }) => size + text.length, 0);
}

/** Starts composing on another core when that pays. Otherwise the work waits until its result is asked for. */
export function composeAside(project: Project): Composing {
  if (sizeOf(project) < MIN_SIZE_FOR_THREAD || availableParallelism() < 2) {
    return { result: async () => composeProject(project), stop: () => undefined };
  }
  const worker = new Worker(new URL("./compose-worker.js", import.meta.url), {
    workerData: project,
    resourceLimits: { maxYoungGenerationSizeMb: NURSERY_MB },
  });
  const result = new Promise<Outcome<Artifact>>((resolve, reject) => {
    worker.once("message", resolve).once("error", reject);
    worker.once("exit", () => reject(new Error("The thread that composes the base ended without a result.")));
  });
  result.catch(() => undefined);
  return { result: () => result, stop: () => void worker.terminate() };
}
