import type { QueryPlanner } from "@apollo/query-planner";
import { type DocumentNode, visit } from "graphql";

const FIELDS_IN_ALL_CANDIDATES = 20_000;

/**
 * Where several subgraphs have a field, the planner builds candidate plans to find the cheapest, and each takes time in
 * proportion to the whole operation. A larger operation therefore gets fewer. Every candidate gives the same answer.
 * An operation that is planned in several parts shares the allowance among them.
 */
export function limitCandidatePlans(planner: QueryPlanner, document: DocumentNode, parts: number): void {
  let fields = 0;
  visit(document, { Field: () => void fields++ });
  // The planner takes this only when it is built, but reads it for each operation.
  const { debug }: { debug: { maxEvaluatedPlans: number } } = Reflect.get(planner, "config");
  debug.maxEvaluatedPlans = Math.ceil(FIELDS_IN_ALL_CANDIDATES / fields / parts);
}
