import { validateSatisfiability } from "@apollo/composition";
import type { ComposerMemory } from "./composer-memory.js";
import { pruneSupergraph } from "./prune.js";

/** A hundredth of the composer's own limit, so that a graph anywhere near that limit is judged in full. */
const MAX_PATHS = 10_000;

function passes(supergraphSdl: string): boolean {
  try {
    const { errors, hints = [] } = validateSatisfiability({ supergraphSdl }, { maxValidationSubgraphPaths: MAX_PATHS });
    return !errors && hints.length === 0;
  } catch {
    // The check in full says what is wrong, if anything is.
    return false;
  }
}

/** True when the check of satisfiability would find no error and no hint. False means that it must run in full. */
export function isSurelySatisfiable(
  supergraphSdl: string,
  typeOrder: readonly string[],
  memory: ComposerMemory,
): boolean {
  const pruned = pruneSupergraph(supergraphSdl, typeOrder);
  const known = memory.verdicts.get(pruned);
  const verdict = known ?? passes(pruned);
  memory.verdicts.set(pruned, verdict);
  if (verdict) memory.count(known ? "verdict kept" : "pruned");
  return verdict;
}
