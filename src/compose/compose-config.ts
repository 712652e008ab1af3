import type { Artifact } from "../artifact/artifact.js";
import { after, type Outcome } from "../diagnostics/diagnostic.js";

export interface ComposeOptions {
  /** The path of `subgraphs.yaml`, or of Rover's `supergraph.yaml`. The default is `subgraphs.yaml`. */
  readonly config?: string | undefined;
  /** What `${env.NAME}` reads. The default is the process's environment. */
  readonly env?: Readonly<Record<string, string | undefined>> | undefined;
}

/**
 * Composes the subgraphs that a config lists, as `graphweld compose` does, and writes nothing. A conflict or a fault
 * in the config is a failed outcome, not an exception.
 */
export async function compose({ config = "subgraphs.yaml", env }: ComposeOptions = {}): Promise<Outcome<Artifact>> {
  // Imported here, so that a gateway which imports the package for `artifactManager` never loads the composer.
  const { loadProject } = await import("./config/load-project.js");
  const project = await loadProject(config, { env });
  if (!project.ok) return project;

  const { composeProject } = await import("./compose.js");
  return after(project.diagnostics, composeProject(project.value));
}
