import { hasFields } from "../../has-fields.js";
import { connectionsOf, exactly, isCursor, shapeFaults } from "../relay.js";
import type { LintRule } from "../rule.js";

export const relayPageInfo: LintRule = {
  code: "RELAY_PAGE_INFO_SHAPE",
  check({ api, index }) {
    const pageInfo = api.getType("PageInfo");
    if (!hasFields(pageInfo) || connectionsOf(api).length === 0) return [];
    return shapeFaults(index, pageInfo, "a connection's page info", [
      exactly("hasNextPage", "Boolean!"),
      exactly("hasPreviousPage", "Boolean!"),
      { name: "startCursor", example: "String", accepts: isCursor },
      { name: "endCursor", example: "String", accepts: isCursor },
    ]);
  },
};
