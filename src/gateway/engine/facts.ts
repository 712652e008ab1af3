import {
  type DocumentNode,
  type GraphQLSchema,
  Kind,
  type OperationDefinitionNode,
  type SelectionSetNode,
} from "graphql";
import type { OperationLimits } from "./operation-limits.js";

/** What guards know of a valid operation, on either engine. It is plain data, and holds for any variables. */
export interface OperationFacts {
  readonly kind: "query" | "mutation" | "subscription";
  readonly name: string | undefined;
  /** Such as `Mutation.login` and `Query.__schema`: each once, through fragments, whatever `@skip` may say. */
  readonly rootFields: readonly string[];
}

export type FactsReader = (operation: OperationDefinitionNode, document: DocumentNode) => OperationFacts;

function rootFieldNames(operation: OperationDefinitionNode, { definitions }: DocumentNode): Set<string> {
  const fragments = new Map(
    definitions.flatMap((node) =>
      node.kind === Kind.FRAGMENT_DEFINITION ? [[node.name.value, node.selectionSet]] : [],
    ),
  );
  const names = new Set<string>();
  const sets = new Set<SelectionSetNode | undefined>([operation.selectionSet]);
  for (const set of sets) {
    for (const node of set?.selections ?? []) {
      if (node.kind === Kind.FIELD) names.add(node.name.value);
      else sets.add(node.kind === Kind.INLINE_FRAGMENT ? node.selectionSet : fragments.get(node.name.value));
    }
  }
  return names;
}

/** One for each version of the supergraph. */
export function factsReaderFor(_supergraph: DocumentNode, api: GraphQLSchema, _limits: OperationLimits): FactsReader {
  return (operation, document) => {
    const root = api.getRootType(operation.operation)?.name;
    return {
      kind: `${operation.operation}`,
      name: operation.name?.value,
      rootFields: [...rootFieldNames(operation, document)].map((name) => `${root}.${name}`),
    };
  };
}
