import { type DocumentNode, Kind } from "graphql";

export const standardNames = { query: "Query", mutation: "Mutation", subscription: "Subscription" };

export function isRootName(name: string): boolean {
  return Object.values(standardNames).includes(name);
}

/** The standard name, which the supergraph uses, for each root type that a subgraph names in a `schema` block. */
export function rootRenames({ definitions }: DocumentNode): Map<string, string> {
  return new Map(
    definitions
      .flatMap((node) =>
        node.kind === Kind.SCHEMA_DEFINITION || node.kind === Kind.SCHEMA_EXTENSION ? (node.operationTypes ?? []) : [],
      )
      .map(({ operation, type }) => [type.name.value, standardNames[operation]]),
  );
}
