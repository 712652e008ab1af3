import type { CodeTable } from "./code-info.js";

export const limitCodes = {
  MAX_DEPTH_LIMIT: {
    meaning: "The operation's fields lie deeper inside one another than the gateway accepts.",
    fix: "Split the operation, or raise `limits.max_depth` in gateway.yaml.",
  },
  MAX_ALIASES_LIMIT: {
    meaning: "With its fragments written out, the operation has more aliases than the gateway accepts.",
    fix: "Split the operation, or raise `limits.max_aliases` or `limits.max_introspection_aliases`, as the message says.",
  },
  MAX_ROOT_FIELDS_LIMIT: {
    meaning: "The operation has more fields at its top than the gateway accepts.",
    fix: "Split the operation, or raise `limits.max_root_fields` in gateway.yaml.",
  },
  MAX_HEIGHT_LIMIT: {
    meaning:
      "With every fragment written out where it is spread, the document has more fields than the gateway accepts.",
    fix: "Spread fewer fragments inside one another, send one operation at a time, or raise `limits.max_fields`.",
  },
  COST_ESTIMATED_TOO_EXPENSIVE: {
    meaning: "The operation's estimated cost is over the limit. `extensions.cost` has both numbers.",
    fix: "Ask for shorter lists or fewer fields, or raise `cost.max` in gateway.yaml.",
  },
  COST_QUERY_PARSE_FAILURE: {
    meaning: "A field's `@listSize` requires exactly one slicing argument, and the operation gives none or several.",
    fix: "Give one of the arguments that the message names. A default in the schema counts as given.",
  },
  INTROSPECTION_DISABLED: {
    meaning: "The operation asks for `__schema` or `__type`, and gateway.yaml has `introspection: false`.",
    fix: "Take the schema from `graphweld print api` instead.",
  },
  REQUEST_BODY_TIMEOUT: {
    meaning: "The request's body did not arrive in time. The request was not run.",
    fix: "Send it again, or raise `limits.body_timeout` in gateway.yaml for clients on slow networks.",
  },
} satisfies CodeTable;
