import type { Environment } from "../../config/expand.js";
import type { Outcome } from "../../diagnostics/diagnostic.js";
import type { Project } from "../project.js";
import { InputLog } from "../sources/input-log.js";
import type { RemoteSchemas } from "../sources/remote-schemas.js";
import { waitForChange } from "../sources/wait-for-change.js";
import { type LoadOptions, loadProject, type ProjectLoader } from "./load-project.js";

const POLL_MS = 1000;
const REFETCH_MS = 2000;

export interface WatchOptions {
  /** Ends the watch. */
  readonly signal: AbortSignal;
  readonly env?: Environment;
  readonly pollMs?: number;
  /** With it, a change in a running subgraph's schema counts as a change too. */
  readonly remotes?: RemoteSchemas;
}

export interface ProjectVersion {
  readonly project: Outcome<Project>;
  readonly inputs: InputLog;
}

function awaitsSubgraph({ diagnostics }: Outcome<Project>): boolean {
  return diagnostics.some(({ code }) => code === "SUBGRAPH_UNREACHABLE" || code === "SUBGRAPH_INTROSPECTION_FAILED");
}

/**
 * The project as it is now, then again after each change to a file that it depends on. Changes that arrive while the
 * caller is busy become one. A subgraph that could not be fetched is asked again until it answers, and the same
 * failure is never given twice in a row. `from` is the path of a config, or another way to load a project.
 */
export async function* watchProject(
  from: string | ProjectLoader,
  options: WatchOptions,
): AsyncIterable<ProjectVersion> {
  const { signal, env, remotes, pollMs = POLL_MS } = options;
  const load = typeof from === "string" ? (given: LoadOptions) => loadProject(from, given) : from;
  let lastFailure: string | undefined;
  while (!signal.aborted) {
    const inputs = new InputLog();
    if (remotes) await inputs.record("remotes", async () => remotes.revision);
    const project = await load({ env, files: inputs, signal, remotes });
    if (signal.aborted) return;
    if (project.ok) remotes?.dropUnwanted();
    const failure = project.ok ? undefined : JSON.stringify(project.diagnostics);
    if (project.ok || failure !== lastFailure) yield { project, inputs };
    lastFailure = failure;
    await waitForChange(inputs, {
      signal,
      pollMs,
      giveUpMs: !remotes && awaitsSubgraph(project) ? REFETCH_MS : undefined,
    });
  }
}
