import type { CodeTable } from "./code-info.js";

export const schemaCodes = {
  SCHEMA_EMPTY: {
    meaning: "A schema file holds no definition. A failed export that was redirected to the file often causes this.",
    fix: "Write or export the subgraph's SDL again, or take the file out of subgraphs.yaml.",
  },
  SCHEMA_NOT_SDL: {
    meaning: "A schema file holds something else: JSON, a web page, client operations or a composed supergraph.",
    fix: "Give the subgraph's own SDL, as `{ _service { sdl } }` returns it. Introspection JSON lacks `@key` and the other federation directives.",
  },
  SCHEMA_TOO_COMPLEX: {
    meaning: "A schema file is past the limit on nesting or on tokens.",
    fix: "Check what generated the file. Real schemas stay far below both limits.",
  },
  FEATURE_NOT_SERVED: {
    meaning: "A subgraph uses Apollo Connectors, which Graphweld's gateway does not serve.",
    fix: "Put a GraphQL service in the connector's place.",
  },
  DIRECTIVE_NOT_IMPORTED: {
    meaning:
      "A subgraph defines and applies a directive with the name of one of federation's, without importing it. Composition treats it as the subgraph's own and drops it.",
    fix: "Add the directive to the `import` list of the federation `@link`. If it really is your own, rename it.",
  },
  ONE_OF_FIELD_INVALID: {
    meaning: "An input type is `@oneOf` in some subgraph, and one of its fields is non-null or has a default in any.",
    fix: "Make every field of the type nullable and remove its default, in each subgraph. Or remove `@oneOf`.",
  },
  COMPOSER_FAILED: {
    meaning: "Apollo's composer stopped on this input without naming a rule that it breaks.",
    fix: "Look for an unusual construct in the latest change, such as a malformed `@link`, and report it.",
  },
} satisfies CodeTable;
