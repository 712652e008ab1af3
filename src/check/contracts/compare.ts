import { listOf } from "../../diagnostics/wording.js";
import type { Change } from "../changes/change.js";
import { findChanges, mostCriticalFirst } from "../changes/find-changes.js";
import type { Graph } from "../graph.js";
import type { ClientOperation } from "../operations/assemble.js";
import { assessImpact, type Impact } from "../operations/impact.js";
import { asSent, violationsOf } from "../operations/validity.js";
import { asWarnings } from "../verdict.js";
import type { ContractPair } from "./pairs.js";

export interface Comparison {
  readonly changes: readonly Change[];
  readonly impact: Impact | undefined;
}

const identityOf = ({ code, coordinate, from, to }: Change) => JSON.stringify([code, coordinate, from, to]);

function lifecycleOf({ contract: { name, declaredAt }, status }: ContractPair): Change[] {
  const about = { coordinate: name, contract: name, locations: declaredAt ? [declaredAt] : [] };
  if (status === "added") {
    return [{ ...about, code: "CONTRACT_ADDED", criticality: "safe", message: `Contract ${name} was added.` }];
  }
  if (status !== "removed") return [];
  return [{ ...about, code: "CONTRACT_REMOVED", criticality: "breaking", message: `Contract ${name} was removed.` }];
}

/** An operation counts as a contract's when it was valid there. What the whole graph's changes break is said once. */
function impactWithin(
  { contract, base, head }: ContractPair,
  changes: readonly Change[],
  isOwn: (change: Change) => boolean,
  operations: readonly ClientOperation[],
): Impact[] {
  if (!base || !head || !changes.some(isOwn)) return [];
  const valid = operations.filter(({ document }) => violationsOf(asSent(document, [base.api]), base.api).length === 0);
  const { users, broken } = assessImpact(valid, changes, { base: base.api, head: head.api });
  const named = broken
    .filter(({ causes }) => causes.some(isOwn))
    .map(({ causes, diagnostic }) => ({
      causes,
      diagnostic: { ...diagnostic, message: `In contract ${contract.name}: ${diagnostic.message}` },
    }));
  return [{ users, broken: named, invalid: [] }];
}

/** The changes to the whole graph, each with the contracts that it reaches, and those that only a contract has. */
export function compareAll(
  { base, head }: { readonly base: Graph | undefined; readonly head: Graph },
  pairs: readonly ContractPair[],
  operations: readonly ClientOperation[] | undefined,
): Comparison {
  const cuts = pairs.map((pair) => {
    const changes = pair.base && pair.head ? findChanges(pair.base, pair.head) : lifecycleOf(pair);
    return { pair, changes, identities: new Set(changes.map(identityOf)) };
  });
  const whole = (base ? findChanges(base, head) : []).map((change): Change => {
    const contracts = cuts
      .filter(({ identities }) => identities.has(identityOf(change)))
      .map(({ pair }) => pair.contract.name);
    if (contracts.length === 0) return change;
    const message = `${change.message} Also in contract${contracts.length > 1 ? "s" : ""} ${listOf(contracts)}.`;
    return { ...change, contracts, message };
  });
  const listed = new Set(whole.map(identityOf));
  const isOwn = (change: Change) => !listed.has(identityOf(change));
  const changes = [...whole, ...cuts.flatMap((cut) => cut.changes.filter(isOwn))].sort(mostCriticalFirst);
  if (!operations) return { changes, impact: undefined };

  const impacts = [
    assessImpact(operations, whole, { base: base?.api, head: head.api }),
    ...cuts.flatMap((cut) => impactWithin(cut.pair, cut.changes, isOwn, operations)),
  ];
  const impact = {
    users: new Map(impacts.flatMap(({ users }) => [...users])),
    broken: impacts.flatMap(({ broken }) => broken),
    // The routes may be those of a gateway that serves the whole graph, and not this cut of it.
    invalid: impacts.flatMap(({ invalid }) => (head.artifact.contract ? asWarnings(invalid) : invalid)),
  };
  return { changes, impact };
}
