import { connectionsOf, edgeTypeOf, exactly, shapeFaults } from "../relay.js";
import type { LintRule } from "../rule.js";

export const relayConnection: LintRule = {
  code: "RELAY_CONNECTION_SHAPE",
  *check({ api, index }) {
    for (const connection of connectionsOf(api)) {
      const example = `[${connection.name.replace(/Connection$/, "Edge")}]`;
      yield* shapeFaults(index, connection, "a connection", [
        { name: "edges", example, accepts: (type) => edgeTypeOf(type) !== undefined },
        exactly("pageInfo", "PageInfo!"),
      ]);
    }
  },
};
