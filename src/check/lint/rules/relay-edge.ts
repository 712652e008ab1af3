import { getNamedType } from "graphql";
import { connectionsOf, edgeTypeOf, isCursor, isList, shapeFaults } from "../relay.js";
import type { LintRule } from "../rule.js";

export const relayEdge: LintRule = {
  code: "RELAY_EDGE_SHAPE",
  *check({ api, index }) {
    const edges = connectionsOf(api).flatMap((connection) => edgeTypeOf(connection.getFields().edges?.type) ?? []);
    for (const edge of new Set(edges)) {
      const item = getNamedType(edge.getFields().node?.type) ?? api.getType(/^(.+)Edge$/.exec(edge.name)?.[1] ?? "");
      yield* shapeFaults(index, edge, "an edge", [
        { name: "node", example: item?.name ?? "…", accepts: (type) => !isList(type) },
        { name: "cursor", example: "String!", accepts: isCursor },
      ]);
    }
  },
};
