import { parentPort } from "node:worker_threads";
import { composeProject } from "../compose.js";
import { ComposeMemory } from "../memory.js";
import type { Answer, ComposeJob, Job } from "./messages.js";

const tell = (answer: Answer<unknown>) => parentPort?.postMessage(answer);

/** Outdated work stops between two phases, where the memory is whole. */
function compose({ project, tellsEarly, outdated }: ComposeJob, memory: ComposeMemory): Answer<unknown> {
  let interruption: Error | undefined;
  const onPhase = (phase: string) => {
    if (Atomics.load(outdated, 0) === 0) return tell({ kind: "phase", phase });
    const error = new Error("A newer project outdated this one.");
    interruption ??= error;
    throw error;
  };
  try {
    const result = composeProject(project, {
      memory,
      onPhase,
      onEarlyErrors: tellsEarly ? (diagnostics) => tell({ kind: "errors", diagnostics }) : undefined,
    });
    // Taken for a fault in a schema, the interruption may be in the memory now, which then goes with the thread.
    if (interruption) throw new Error("The composer went on after it was interrupted.");
    return { kind: "result", result };
  } catch (error) {
    if (error === interruption) return { kind: "given-up" };
    throw error;
  }
}

/** The thread's side of a `Composer`. `answerOther` takes the jobs of `Composer.ask`. */
export function answerJobs<Other>(answerOther?: (job: Other) => unknown): void {
  const memory = new ComposeMemory();
  parentPort?.on("message", (job: Job<Other>) => {
    tell("compose" in job ? compose(job.compose, memory) : { kind: "result", result: answerOther?.(job.other) });
  });
}
