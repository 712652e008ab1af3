import { isInterfaceType, isRequiredArgument } from "graphql";
import { atCoordinate } from "../context.js";
import { exactly, shapeFaults } from "../relay.js";
import type { LintRule } from "../rule.js";

export const relayNode: LintRule = {
  code: "RELAY_NODE_SHAPE",
  *check({ api, index }) {
    const node = api.getType("Node");
    const lookup = api.getQueryType()?.getFields().node;
    // With neither an id nor a root field, it is the node of some tree or cluster.
    if (!isInterfaceType(node) || (!lookup && !node.getFields().id)) return;
    yield* shapeFaults(index, node, "the Node interface", [exactly("id", "ID!")]);

    if (!lookup) {
      yield {
        ...atCoordinate(index, "Node"),
        detail: "Query.node",
        message: "There is a Node interface, but no Query.node to fetch one by its id.",
        help: "Add `node(id: ID!): Node` to Query, in a subgraph that knows every implementation.",
      };
      return;
    }
    const takesId = lookup.args.some(({ name, type }) => name === "id" && String(type) === "ID!");
    if (lookup.type === node && takesId && lookup.args.every((each) => each.name === "id" || !isRequiredArgument(each)))
      return;
    yield {
      ...atCoordinate(index, "Query.node"),
      message: "Query.node must need only `id: ID!` and return a nullable Node for Relay to fetch an object again.",
      help: "Change it to `node(id: ID!): Node`.",
    };
  },
};
