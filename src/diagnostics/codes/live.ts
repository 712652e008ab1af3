import type { CodeTable } from "./code-info.js";

export const liveCodes = {
  LIVE_MISSING: {
    meaning: "A subgraph's SDL file has an element or a federation directive that the running subgraph lacks.",
    fix: "Deploy the subgraph before the graph is released, or take it out of the file.",
  },
  LIVE_MISMATCH: {
    meaning:
      "An element has another kind, type, default or directive argument in the running subgraph than in its file.",
    fix: "Deploy the subgraph, or correct the file.",
  },
  LIVE_EXTRA: {
    meaning: "A running subgraph has an element or a federation directive that its SDL file lacks.",
    fix: "Add it to the file when the graph should have it. `graphweld introspect` prints what the server has.",
  },
  LIVE_DEPRECATION: {
    meaning: "An element is deprecated in only one of a running subgraph and its SDL file.",
    fix: "Deprecate it in both, or in neither.",
  },
  LIVE_URL_MISSING: {
    meaning: "`check --live` has no HTTP address for a subgraph.",
    fix: "Give it a `routing_url`, or a `url` in `gateway.yaml`.",
    cannotRun: true,
  },
} satisfies CodeTable;
