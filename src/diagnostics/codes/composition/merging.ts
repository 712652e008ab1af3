import type { CodeTable } from "../code-info.js";

/** Definitions that cannot be merged, and merged graphs that cannot be served. */
export const mergingCodes = {
  TYPE_KIND_MISMATCH: {
    meaning:
      "One name is a different kind of type in different subgraphs, such as an object type in one and an enum in another.",
    fix: "Make the type the same kind everywhere, or rename one. An object type that stands for an entity interface needs @interfaceObject.",
  },
  FIELD_TYPE_MISMATCH: {
    meaning:
      "A field has types in different subgraphs that cannot be merged. They may differ in nullability, but not in being a list or an unrelated type.",
    fix: "Use one type for the field in every subgraph, or rename the field where it means something else.",
  },
  FIELD_ARGUMENT_TYPE_MISMATCH: {
    meaning: "An argument of a field or directive has types in different subgraphs that cannot be merged.",
    fix: "Use one type for the argument in every subgraph.",
  },
  FIELD_ARGUMENT_DEFAULT_MISMATCH: {
    meaning: "An argument of a field or directive has different default values in different subgraphs.",
    fix: "Use one default value for the argument in every subgraph.",
  },
  INPUT_FIELD_DEFAULT_MISMATCH: {
    meaning: "A field of an input type has different default values in different subgraphs.",
    fix: "Use one default value for the input field in every subgraph.",
  },
  REQUIRED_ARGUMENT_MISSING_IN_SOME_SUBGRAPH: {
    meaning:
      "One subgraph requires an argument that another does not declare. The supergraph keeps only arguments that all have, so clients could never pass it.",
    fix: "Add the argument wherever the field or directive is defined, or make it optional.",
  },
  REQUIRED_INPUT_FIELD_MISSING_IN_SOME_SUBGRAPH: {
    meaning:
      "One subgraph requires an input field that another does not declare. The supergraph keeps only input fields that all have, so clients could never pass it.",
    fix: "Add the field wherever the input type is defined, make it optional, or give the input types different names.",
  },
  EMPTY_MERGED_INPUT_TYPE: {
    meaning: "The subgraphs that define an input type have no field of it in common, so nothing of it would remain.",
    fix: "Give the input type the same fields everywhere, or rename it where it means something else.",
  },
  ENUM_VALUE_MISMATCH: {
    meaning:
      "An enum is used for both input and output, and a value is missing from some subgraph. That subgraph could be sent a value that it does not know.",
    fix: "Add the value to the enum in every subgraph. To roll it out one subgraph at a time, mark it @inaccessible until all have it.",
  },
  EMPTY_MERGED_ENUM_TYPE: {
    meaning:
      "An enum that is used only for input has no value that all of its subgraphs share, so nothing of it would remain.",
    fix: "Give the enum the same values everywhere, or rename it where it means something else.",
  },
  INTERFACE_FIELD_NO_IMPLEM: {
    meaning:
      "One subgraph adds a field to an interface, and a type that implements the interface in another subgraph has that field nowhere.",
    fix: "Add the field to the implementing type in some subgraph, or remove it from the interface.",
  },
  NO_QUERIES: {
    meaning: "No subgraph has a field on Query, and a GraphQL schema needs one.",
    fix: "Add a field to Query in at least one subgraph.",
  },
  SATISFIABILITY_ERROR: {
    meaning:
      "The subgraphs merge, but the result accepts a query that they cannot answer: on some path, there is no way to reach a subgraph that resolves the field.",
    fix: "Give the type a resolvable @key, in the subgraph that has the field, whose fields the other subgraphs can supply. Or resolve the field in those subgraphs too, with @shareable.",
  },
  MAX_VALIDATION_SUBGRAPH_PATHS_EXCEEDED: {
    meaning:
      "Proving that every query can be answered meant following more routes between subgraphs than the composer's limit.",
    fix: "Share fewer fields that return object types across many subgraphs, above all where those types refer to each other.",
  },
  INVALID_FEDERATION_SUPERGRAPH: {
    meaning:
      "A schema given as a supergraph lacks the join metadata that says which subgraph resolves what, or has it in an unknown version.",
    fix: "Compose the supergraph again, and use the result unedited.",
  },
} satisfies CodeTable;
