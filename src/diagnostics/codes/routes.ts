import type { CodeTable } from "./code-info.js";

export const routeCodes = {
  ROUTE_INVALID: {
    meaning:
      "An entry of `routes` cannot be served: its method, path or operation is wrong, or it clashes with another route or with one of the gateway's own.",
    fix: "Correct the entry, or the operation's file, as the message says.",
    cannotRun: true,
  },
  ROUTE_BROKEN: {
    meaning:
      "A route's operation is not valid on a version of the graph, or is past a limit. That version does not go live, and the last good one keeps serving. `check` fails on it too.",
    fix: "Restore what the operation uses, or deploy the gateway with an updated operation before you release the version.",
  },
  NOT_FOUND: {
    meaning: "The only root field of a route's operation is null, with no error. The route answers 404.",
    fix: "Check the values in the request's path.",
  },
} satisfies CodeTable;
