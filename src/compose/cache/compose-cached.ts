import type { Artifact } from "../../artifact/artifact.js";
import type { Outcome } from "../../diagnostics/diagnostic.js";
import type { Project } from "../project.js";
import { isBig } from "../worker/project-size.js";
import { composedPartOf, compositionSlot, through } from "./cache.js";

export interface ComposeSettings {
  /** Without it, no cache is read or written. */
  readonly cacheFolder?: string | undefined;
  /** Hears what is being done, such as `merging`. */
  readonly onPhase?: ((phase: string) => void) | undefined;
}

async function composeAfresh(
  project: Project,
  { onPhase }: ComposeSettings,
  unwanted?: AbortSignal,
): Promise<Outcome<Artifact>> {
  if (!isBig(project)) {
    const { composeProject } = await import("../compose.js");
    return composeProject(project, { onPhase });
  }
  const { Composer } = await import("../worker/composer.js");
  unwanted?.throwIfAborted();
  const composer = new Composer({ remembers: false });
  unwanted?.addEventListener("abort", () => composer.stop());
  try {
    return await composer.compose(project, { onPhase });
  } finally {
    composer.stop();
  }
}

/** What `composeProject` gives, without loading the composer if the cache has it. `unwanted` ends a big project's work. */
export function composeCached(
  project: Project,
  settings: ComposeSettings,
  unwanted?: AbortSignal,
): Promise<Outcome<Artifact>> {
  return through(compositionSlot(project, settings.cacheFolder), () =>
    composeAfresh(composedPartOf(project), settings, unwanted),
  );
}
