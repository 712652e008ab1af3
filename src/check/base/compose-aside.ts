import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { Artifact } from "../../artifact/artifact.js";
import { composeProject } from "../../compose/compose.js";
import type { Project } from "../../compose/project.js";
import type { Outcome } from "../../diagnostics/diagnostic.js";
import { cacheFileFor, readCached, writeCached } from "./base-cache.js";

/** In characters of SDL. A smaller project composes in about the time that a thread needs to load the composer. */
const MIN_BIG_SIZE = 100_000;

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

function whenAsked(project: Project): Composing {
  return { result: async () => composeProject(project), stop: () => undefined };
}

function onThread(project: Project): Composing {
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

/**
 * Takes a big project's result from the cache, or starts composing it on another core. Otherwise the work waits until
 * its result is asked for.
 */
export async function composeAside(project: Project, cacheFolder: string | undefined): Promise<Composing> {
  if (sizeOf(project) < MIN_BIG_SIZE) return whenAsked(project);
  const file = cacheFolder && cacheFileFor(project, cacheFolder);
  const cached = file && (await readCached(file));
  if (cached) return { result: async () => cached, stop: () => undefined };

  const composing = availableParallelism() > 1 ? onThread(project) : whenAsked(project);
  const result = async () => {
    const composed = await composing.result();
    if (file && composed.ok) await writeCached(file, composed);
    return composed;
  };
  return { ...composing, result };
}
