import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { type ComposerInput, type ComposerOptions, type ComposerRun, runComposer } from "../composer/run-composer.js";
import type { SchemaIndex } from "../sdl/schema-index.js";
import type { Conflict } from "./conflict.js";
import { conflictOf, describe } from "./describe.js";
import { Doubts } from "./doubts.js";
import { applyEdits, type Edit, stopgapFor } from "./stopgaps.js";

/** Enough to pass each of the composer's stages, with a round to spare for a stopgap that needs another. */
const MAX_ROUNDS = 8;

export interface Verdict {
  readonly diagnostics: readonly Diagnostic[];
  readonly supergraphSdl?: string | undefined;
}

export interface JudgeOptions extends ComposerOptions {
  /** Given the first round's errors, before the next round starts. */
  readonly onErrors?: ((errors: readonly Diagnostic[]) => void) | undefined;
}

/** The inputs for another round, with each error papered over or its subgraph left out. None when that cannot be done. */
function nextInputs(
  inputs: readonly ComposerInput[],
  { stage }: ComposerRun,
  conflicts: readonly Conflict[],
  doubts: Doubts,
): ComposerInput[] {
  const edits: Edit[] = [];
  const leftOut = new Set<string>();
  for (const conflict of conflicts) {
    const stopgap = stopgapFor(conflict);
    if (stopgap) {
      edits.push(...stopgap.edits);
      doubts.alter(stopgap.alters);
    } else if (
      conflict.subgraph !== undefined &&
      (stage === "subgraphs" || conflict.code === "EXTENSION_WITH_NO_BASE")
    ) {
      leftOut.add(conflict.subgraph);
      doubts.leaveOut(conflict.index.subgraphs.find(({ name }) => name === conflict.subgraph)?.sdl ?? "");
    } else {
      return [];
    }
  }
  return inputs
    .filter(({ name }) => !leftOut.has(name))
    .map((input) => {
      const own = edits.filter(({ subgraph }) => subgraph === input.name);
      return own.length > 0 ? applyEdits(input, own) : input;
    });
}

function identityOf({ code, coordinate, message, locations }: Diagnostic): string {
  // One unreachable field is one problem, however many queries lead to it.
  const places =
    code === "SATISFIABILITY_ERROR"
      ? []
      : locations.map(({ subgraph, file, line, column }) => [subgraph, file, line, column]);
  return JSON.stringify([code, coordinate, message, places]);
}

/**
 * Gives the composer's verdict, which is that of the first round. The composer stops at its first failing stage, so
 * further rounds get past those errors to report the ones behind them.
 */
export function judge(
  subgraphs: readonly ComposerInput[],
  index: SchemaIndex,
  unparsedSdl: readonly string[],
  options: JudgeOptions = {},
): Verdict {
  const doubts = new Doubts();
  for (const sdl of unparsedSdl) doubts.leaveOut(sdl);

  const found = new Map<string, Diagnostic>();
  let inputs = subgraphs;
  for (let round = 0; round < MAX_ROUNDS && inputs.length > 0; round += 1) {
    const run = runComposer(inputs, options);
    const isFaithful = round === 0 && unparsedSdl.length === 0;
    if (run.supergraphSdl !== undefined && !isFaithful) break;

    const conflicts = run.findings.map((finding) => {
      const conflict = conflictOf(finding, index, run.merged);
      const diagnostic = describe(conflict);
      const precise = { ...conflict, code: diagnostic.code, coordinate: diagnostic.coordinate ?? "" };
      if (doubts.spare(precise) && !found.has(identityOf(diagnostic))) found.set(identityOf(diagnostic), diagnostic);
      return precise;
    });
    if (run.supergraphSdl !== undefined) return { diagnostics: [...found.values()], supergraphSdl: run.supergraphSdl };
    if (isFaithful) options.onErrors?.([...found.values()]);
    inputs = nextInputs(inputs, run, conflicts, doubts);
  }
  return { diagnostics: [...found.values()] };
}
