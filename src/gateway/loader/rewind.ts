import type { Release } from "../../artifact/release.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { problem } from "../../diagnostics/problem.js";

function faultOf({ channel: next }: Release, { channel: running }: Release): string | undefined {
  if (!running) return undefined;
  if (!next) return `A single artifact stands where channel ${running.name} was.`;
  if (next.sequence < running.sequence)
    return `Channel ${next.name} went back from sequence ${running.sequence} to ${next.sequence}.`;
  if (next.sequence > running.sequence || next.digest === running.digest) return undefined;
  return `Channel ${next.name} has version ${next.version} at sequence ${next.sequence}, which was version ${running.version}.`;
}

/**
 * Says when a release does not follow the running one. An old file keeps its good signatures, so under keys that is an
 * error. Without keys, whoever can replay a file can also write a new one, so refusing would protect nothing.
 */
export function checkRewind(next: Release, running: Release | undefined, cacheFile: string): Diagnostic | undefined {
  const fault = running && faultOf(next, running);
  if (!fault) return undefined;
  if (next.signer === undefined) {
    const help = "To undo a release, use `graphweld rollback`. With --public-key, this is refused.";
    return problem("CHANNEL_REWOUND", `${fault} It is followed.`, { severity: "warning", help });
  }
  const help = `Put the newest file back, or release again. If the store was started anew, delete ${cacheFile} and restart.`;
  return problem("CHANNEL_REWOUND", fault, { help });
}
