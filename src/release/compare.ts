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

/** What would change for a channel's clients. Gateways refuse a damaged artifact, so they still serve the one before. */
export async function changesOn(
  store: string,
  channel: Channel | undefined,
  next: Artifact,
): Promise<Outcome<Change[]>> {
  if (!channel || channel.digest === next.digest) return succeed([]);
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
    return succeed(findChanges(graphOfArtifact(served.value.artifact), graphOfArtifact(next)), notes);
  }
  return refuse("RELEASE_NOT_COMPARED", `${cause} So nothing shows what would change for clients.`, {
    help: `Publish version ${channel.version} again to restore it, or go on with --force.`,
  });
}
