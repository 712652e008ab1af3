import { compareText } from "../../diagnostics/order.js";
import type { Graph } from "../graph.js";
import { compareApis } from "./api/compare-apis.js";
import { trace } from "./api/trace.js";
import type { Change } from "./change.js";
import { asContractChanges } from "./contract-change.js";
import type { FederationRule } from "./federation/comparison.js";
import { federationFactsOf } from "./federation/facts.js";
import { compareKeys } from "./federation/keys.js";
import { compareHiding, compareProtection } from "./federation/protection.js";
import { compareResolvers } from "./federation/resolvers.js";
import { compareSubgraphs } from "./federation/subgraphs.js";

const federationRules: readonly FederationRule[] = [
  compareSubgraphs,
  compareKeys,
  compareResolvers,
  compareProtection,
  compareHiding,
];

const ranks = { breaking: 0, dangerous: 1, safe: 2 };

export function mostCriticalFirst(a: Change, b: Change): number {
  return ranks[a.criticality] - ranks[b.criticality] || compareText(a.coordinate, b.coordinate);
}

/** Every change to the API and to the federation, the most critical first. */
export function findChanges(base: Graph, head: Graph): Change[] {
  if (base.artifact.digest === head.artifact.digest) return [];
  const sources = { before: base.index, after: head.index };
  const comparison = { before: federationFactsOf(base.supergraph), after: federationFactsOf(head.supergraph), sources };
  const changes = [
    ...compareApis(base.api, head.api).map((change) => trace(change, sources, [base.api, head.api])),
    ...federationRules.flatMap((rule) => [...rule(comparison)]),
  ];
  return asContractChanges(changes, base, head).sort(mostCriticalFirst);
}
