import type { ConstDirectiveNode, DocumentNode } from "graphql";
import { isTypeDefinitionNode } from "graphql";
import { argumentsOf } from "../../../../artifact/linked-features.js";
import { joinDirectives } from "./joins.js";

/**
 * After a detour for `@requires`, the planner returns to a subgraph by its first key, resolvable or not. So where a
 * subgraph has a key that it can resolve, the planner is not shown the others. It still leaves by their fields.
 */
export function withoutUnresolvableKeys(supergraph: DocumentNode): DocumentNode {
  const { isJoinType } = joinDirectives(supergraph);
  const prune = (directives: readonly ConstDirectiveNode[]) => {
    const keys = new Map(directives.filter(isJoinType).map((directive) => [directive, argumentsOf(directive)]));
    const enterable = new Set(
      [...keys.values()].flatMap(({ graph, key, resolvable }) => (key && resolvable !== false ? [graph] : [])),
    );
    return directives.filter((directive) => {
      const { graph, resolvable } = keys.get(directive) ?? {};
      return resolvable !== false || !enterable.has(graph);
    });
  };
  const definitions = supergraph.definitions.map((node) =>
    isTypeDefinitionNode(node) ? { ...node, directives: prune(node.directives ?? []) } : node,
  );
  return { ...supergraph, definitions };
}
