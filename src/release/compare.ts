import type { Artifact } from "../artifact/artifact.js";
import { fileReader } from "../artifact/files.js";
import type { Channel } from "../artifact/store/channel.js";
import { readStored } from "../artifact/store/read-store.js";
import { projectOfArtifact } from "../check/base/artifact-base.js";
import type { Change } from "../check/changes/change.js";
import { findChanges } from "../check/changes/find-changes.js";
import { graphOf } from "../check/graph.js";
import { type Outcome, succeed } from "../diagnostics/diagnostic.js";
import { problem, refuse } from "../diagnostics/problem.js";
import { lineOf } from "./history.js";

const graphOfArtifact = (artifact: Artifact) =>
  graphOf(artifact, projectOfArtifact(artifact, `${artifact.version}.json`));

export interface ChannelChanges {
  readonly changes: readonly Change[];
  /** What they are changes from. Undefined when there is nothing to compare. */
  readonly served?: Artifact;
}

/** What would change for a channel's clients. Gateways refuse a damaged artifact, so they still serve the one before. */
export async function changesOn(
  store: string,
  channel: Channel | undefined,
  next: Artifact,
): Promise<Outcome<ChannelChanges>> {
  if (!channel || channel.digest === next.digest) return succeed({ changes: [] });
  let cause: string | undefined;
  for (const entry of [channel, ...lineOf(channel)]) {
    const served = await readStored(store, entry, { read: fileReader(), publicKeys: [] });
    cause ??= served.diagnostics[0]?.message;
    if (!served.ok) continue;
    const notes = cause
      ? [
          problem("RELEASE_NOT_COMPARED", `${cause} Version ${entry.version} stands in for it.`, {
            severity: "warning",
          }),
        ]
      : [];
    const { artifact } = served.value;
    return succeed({ changes: findChanges(graphOfArtifact(artifact), graphOfArtifact(next)), served: artifact }, notes);
  }
  return refuse("RELEASE_NOT_COMPARED", `${cause} So nothing shows what would change for clients.`, {
    help: `Publish version ${channel.version} again to restore it, or go on with --force.`,
  });
}
