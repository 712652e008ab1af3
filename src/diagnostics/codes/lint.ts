import type { CodeTable } from "./code-info.js";

/** One code for each rule. */
export const lintRuleCodes = {
  NON_NULL_FIELD_CROSSES_SUBGRAPHS: {
    meaning:
      "A non-null field needs a call to another subgraph than the one that returned its object. If that call fails, the null climbs to the nearest nullable field or list item, and takes with it data that did arrive.",
    fix: "Make the field nullable. If clients rely on its type already, @provides it where its object is returned, or accept the risk with a comment.",
  },
  DEPENDENCY_ON_DEPRECATED_FIELD: {
    meaning:
      "A @requires or @key selects a field that another subgraph owns and has deprecated. No client operation shows this use, so the field looks safe to remove.",
    fix: "Move the @requires or @key to the field's replacement before its owner removes it.",
  },
  DEPRECATED_DIRECTIVE_MISSING_REASON: {
    meaning: "A @deprecated has no reason, or only the default one.",
    fix: 'Say what to use instead: @deprecated(reason: "Use fullName.").',
  },
  DEFINED_TYPES_ARE_UNUSED: {
    meaning: "No path from a root field or a directive leads to a type, in any subgraph.",
    fix: "Delete the type, or add the field that was meant to use it.",
  },
  TYPE_NAMES_SHOULD_BE_PASCAL_CASE: {
    meaning: "A type's name is not in PascalCase.",
    fix: "Rename it in every subgraph that has it.",
  },
  FIELD_NAMES_SHOULD_BE_CAMEL_CASE: {
    meaning: "The name of a field or input field is not in camelCase.",
    fix: "Rename it. If clients use it, add the new name and deprecate the old one.",
  },
  INPUT_ARGUMENT_NAMES_SHOULD_BE_CAMEL_CASE: {
    meaning: "An argument's name is not in camelCase.",
    fix: "Rename it. If clients use it, add the new name and deprecate the old one.",
  },
  ENUM_VALUES_SHOULD_BE_SCREAMING_SNAKE_CASE: {
    meaning: "An enum value is not in SCREAMING_SNAKE_CASE.",
    fix: "Rename it. If clients use it, add the new name and deprecate the old one.",
  },
  DIRECTIVE_NAMES_SHOULD_BE_CAMEL_CASE: {
    meaning: "A directive's name is not in camelCase.",
    fix: "Rename it in its definition and wherever it is applied.",
  },
  RELAY_CONNECTION_SHAPE: {
    meaning: "A connection type lacks a list of `edges` or `pageInfo: PageInfo!`.",
    fix: "Give it both fields, or a name that does not end in Connection.",
  },
  RELAY_EDGE_SHAPE: {
    meaning: "A connection's edge type lacks a single `node` or a scalar `cursor`.",
    fix: "Give it `node` and `cursor: String!`.",
  },
  RELAY_PAGE_INFO_SHAPE: {
    meaning: "PageInfo lacks one of the four fields that clients page with, or gives it another type.",
    fix: "Give it `hasNextPage: Boolean!`, `hasPreviousPage: Boolean!`, `startCursor: String` and `endCursor: String`.",
  },
  RELAY_CONNECTION_ARGUMENTS: {
    meaning: "A field returns a connection, but lacks the arguments to page through it.",
    fix: "Give it `first: Int` and `after: String`, or `last: Int` and `before: String`, or all four.",
  },
  RELAY_NODE_SHAPE: {
    meaning: "The Node interface or `Query.node` differs from what clients need to fetch an object again by its id.",
    fix: "Define `interface Node { id: ID! }` and `Query.node(id: ID!): Node`.",
  },
  ALL_ELEMENTS_REQUIRE_DESCRIPTION: {
    meaning: "No subgraph describes an element that clients see. This rule is off unless `lint` gives it a level.",
    fix: "Write a description above it in one subgraph.",
  },
} satisfies CodeTable;

export const lintCodes = {
  ...lintRuleCodes,
  LINT_COMMENT_INVALID: {
    meaning: "A `# graphweld-ignore` comment names no code, or one that is neither a lint rule nor a hint.",
    fix: "Write the code as the finding shows it: `# graphweld-ignore FIELD_NAMES_SHOULD_BE_CAMEL_CASE`.",
  },
} satisfies CodeTable;
