import type { Artifact } from "../../artifact/artifact.js";
import type { Outcome } from "../../diagnostics/diagnostic.js";
import type { Project } from "../project.js";
import type { Composer } from "../worker/composer.js";
import { isBig } from "../worker/project-size.js";
import { composedPartOf, compositionSlot, through } from "./cache.js";

export interface ComposeSettings {
  /** Without it, no cache is read or written. */
  readonly cacheFolder?: string | undefined;
  /** Hears what is being done, such as `merging`. */
  readonly onPhase?: ((phase: string) => void) | undefined;
}

/** Composes projects in turn, through the cache. Big ones share a thread, so each reuses the work for those before. */
export class ComposeSeries {
  #composer: Composer | undefined;
  #isStopped = false;

  /** What `composeProject` gives, without loading the composer if the cache has it. */
  compose(project: Project, { cacheFolder, onPhase }: ComposeSettings): Promise<Outcome<Artifact>> {
    return through(compositionSlot(project, cacheFolder), async () => {
      if (!isBig(project)) {
        const { composeProject } = await import("../compose.js");
        return composeProject(composedPartOf(project), { onPhase });
      }
      const { Composer } = await import("../worker/composer.js");
      if (this.#isStopped) throw new Error("The series has been stopped.");
      this.#composer ??= new Composer();
      return this.#composer.compose(project, { onPhase });
    });
  }

  /** Ends the thread, which would keep the process running. */
  stop(): void {
    this.#isStopped = true;
    this.#composer?.stop();
  }
}

/** A series of one. */
export function composeCached(project: Project, settings: ComposeSettings): Promise<Outcome<Artifact>> {
  const series = new ComposeSeries();
  return series.compose(project, settings).finally(() => series.stop());
}
