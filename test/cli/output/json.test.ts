import { expect, it } from "vitest";
import { renderJson } from "../../../src/cli/output/json.js";
import { baseCommit, changeWith, placeAt, reportOf } from "../../support/reports.js";

it("lists a change with its places and operations, and without excerpts", () => {
  const operations = [{ name: "Me", location: placeAt("me.ts", 2) }, { location: placeAt("me.ts", 8) }];
  const change = changeWith({ status: "approved", reason: "Unused.", from: "Int", operations });

  expect(JSON.parse(renderJson(reportOf([change]))).changes).toEqual([
    {
      code: "FIELD_REMOVED",
      criticality: "breaking",
      coordinate: "User.age",
      message: "User.age was removed.",
      locations: [
        { subgraph: "users", file: "users.graphql", line: 4, column: 3 },
        { subgraph: "users", file: "users.graphql", line: 6, column: 3, revision: baseCommit },
      ],
      status: "approved",
      from: "Int",
      reason: "Unused.",
      operations: [
        { name: "Me", file: "me.ts", line: 2, column: 3 },
        { name: null, file: "me.ts", line: 8, column: 3 },
      ],
    },
  ]);
});
