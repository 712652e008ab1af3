import type { DocumentNode, GraphQLSchema, OperationDefinitionNode } from "graphql";
import { estimateCost } from "./cost/estimate.js";
import type { CostFormula } from "./cost/formula.js";
import { Prices } from "./cost/prices.js";
import { fragmentsOf, topFieldsOf } from "./fragments.js";
import type { OperationLimits } from "./operation-limits.js";

/** What guards know of a valid operation, on either engine. It is plain data, and holds for any variables. */
export interface OperationFacts {
  readonly kind: "query" | "mutation" | "subscription";
  readonly name: string | undefined;
  /** Such as `Mutation.login` and `Query.__schema`: each once, through fragments, whatever `@skip` may say. */
  readonly rootFields: readonly string[];
  /** Only when cost is limited. */
  readonly cost?: CostFormula | undefined;
}

export type FactsReader = (operation: OperationDefinitionNode, document: DocumentNode) => OperationFacts;

/** One for each version of the supergraph. */
export function factsReaderFor(supergraph: DocumentNode, api: GraphQLSchema, limits: OperationLimits): FactsReader {
  const prices = limits.limitsCost ? new Prices(supergraph, limits.defaultListSize) : undefined;
  return (operation, document) => {
    const root = api.getRootType(operation.operation)?.name;
    const fragments = fragmentsOf(document);
    const rootFields = topFieldsOf(operation.selectionSet, fragments).map(({ name }) => `${root}.${name.value}`);
    return {
      kind: `${operation.operation}`,
      name: operation.name?.value,
      rootFields: [...new Set(rootFields)],
      cost: prices && estimateCost(operation, fragments, api, prices),
    };
  };
}
