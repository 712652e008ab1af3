import type { Artifact } from "../artifact/artifact.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { problem } from "../diagnostics/problem.js";

/** What speaks against putting `next` on a channel that serves a contract. */
export function contractMismatch(channel: string, served: Artifact | undefined, next: Artifact): Diagnostic[] {
  const name = served?.contract?.name;
  if (name === undefined || name === next.contract?.name) return [];
  const what = next.contract ? `contract ${next.contract.name}` : "the whole graph";
  return [
    problem(
      "CHANNEL_CONTRACT_MISMATCH",
      `${channel} serves contract ${name}, and version ${next.version} is ${what}.`,
      {
        help: `Release supergraph.${name}.json there, or choose another channel. To change what its clients see, add --force.`,
      },
    ),
  ];
}
