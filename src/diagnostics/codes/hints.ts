import type { CodeTable } from "./code-info.js";

/** What composition remarks on without failing. */
export const hintCodes = {
  INCONSISTENT_BUT_COMPATIBLE_FIELD_TYPE: {
    meaning:
      "A field's type differs between subgraphs in a way that can be merged, such as String and String!. An output field gets the loosest of the types, and an input field the strictest.",
    fix: "Use one type in every subgraph, unless the difference is intended.",
  },
  INCONSISTENT_BUT_COMPATIBLE_ARGUMENT_TYPE: {
    meaning:
      "An argument's type differs between subgraphs in a way that can be merged, such as Int and Int!. Clients see the strictest of the types.",
    fix: "Use one type in every subgraph, unless the difference is intended.",
  },
  INCONSISTENT_DEFAULT_VALUE_PRESENCE: {
    meaning: "An argument or input field has a default value in only some subgraphs, so the supergraph gives it none.",
    fix: "Give it the same default value in every subgraph, or in none.",
  },
  INCONSISTENT_ARGUMENT_PRESENCE: {
    meaning: "An optional argument is missing from some subgraphs, so clients cannot pass it.",
    fix: "Add the argument wherever the field or directive is defined.",
  },
  INCONSISTENT_INPUT_OBJECT_FIELD: {
    meaning: "An optional input field is missing from some subgraphs, so clients cannot pass it.",
    fix: "Add the field wherever the input type is defined, or give the input types different names.",
  },
  INCONSISTENT_ENTITY: {
    meaning:
      "A type has a @key in some subgraphs and none in others. The gateway cannot fetch its fields from those without one.",
    fix: "Add the @key in the other subgraphs, with `resolvable: false` where they only refer to the entity.",
  },
  INCONSISTENT_OBJECT_VALUE_TYPE_FIELD: {
    meaning: "An object type with no @key has a field in only some of the subgraphs that define it.",
    fix: "Add the field to the other subgraphs, or give the type a @key.",
  },
  INCONSISTENT_INTERFACE_VALUE_TYPE_FIELD: {
    meaning: "An interface with no @key has a field in only some of the subgraphs that define it.",
    fix: "Add the field to the interface in the other subgraphs, unless the difference is intended.",
  },
  INCONSISTENT_UNION_MEMBER: {
    meaning: "A union has a member in only some of the subgraphs that define it. Clients see all members.",
    fix: "Add the member in the other subgraphs if they can return it too.",
  },
  INCONSISTENT_ENUM_VALUE_FOR_INPUT_ENUM: {
    meaning:
      "An enum that is used only for input has a value in only some subgraphs, so clients cannot pass that value.",
    fix: "Add the value wherever the enum is defined.",
  },
  INCONSISTENT_ENUM_VALUE_FOR_OUTPUT_ENUM: {
    meaning: "An enum that is never used for input has a value in only some subgraphs. Clients see all values.",
    fix: "Add the value to the other subgraphs before any of them uses the enum for input.",
  },
  UNUSED_ENUM_TYPE: {
    meaning: "No field or argument uses an enum. It is kept, with the values of all subgraphs.",
    fix: "Delete the enum if nothing is going to use it.",
  },
  INCONSISTENT_DESCRIPTION: {
    meaning: "Subgraphs describe one element in different words. The supergraph takes the most frequent description.",
    fix: "Use the same description everywhere, or keep it in one subgraph.",
  },
  INCONSISTENT_RUNTIME_TYPES_FOR_SHAREABLE_RETURN: {
    meaning:
      "A shared field returns an interface or a union whose possible types differ between subgraphs, so its answer could depend on which one is asked.",
    fix: "Return only types that all of those subgraphs have, or add the missing types to them.",
  },
  INCONSISTENT_TYPE_SYSTEM_DIRECTIVE_REPEATABLE: {
    meaning: "A schema directive is repeatable in only some subgraphs. It is repeatable in the supergraph.",
    fix: "Define the directive the same way in every subgraph.",
  },
  INCONSISTENT_TYPE_SYSTEM_DIRECTIVE_LOCATIONS: {
    meaning: "A schema directive lists different locations in different subgraphs. The supergraph allows all of them.",
    fix: "List the same locations in every subgraph.",
  },
  INCONSISTENT_EXECUTABLE_DIRECTIVE_PRESENCE: {
    meaning: "A directive for operations is missing from some subgraphs, so clients cannot use it.",
    fix: "Define the directive in every subgraph if clients are to use it.",
  },
  NO_EXECUTABLE_DIRECTIVE_INTERSECTION: {
    meaning: "A directive for operations has no location that all subgraphs allow, so clients cannot use it.",
    fix: "List the same locations in every subgraph.",
  },
  INCONSISTENT_EXECUTABLE_DIRECTIVE_REPEATABLE: {
    meaning: "A directive for operations is repeatable in only some subgraphs, so clients cannot repeat it.",
    fix: "Mark the directive repeatable in every subgraph, or in none.",
  },
  INCONSISTENT_EXECUTABLE_DIRECTIVE_LOCATIONS: {
    meaning:
      "A directive for operations lists different locations in different subgraphs. Clients may use it only where all of them allow it.",
    fix: "List the same locations in every subgraph.",
  },
  INCONSISTENT_NON_REPEATABLE_DIRECTIVE_ARGUMENTS: {
    meaning:
      "Subgraphs apply one directive, such as @deprecated, to one element with different arguments. The supergraph keeps the most frequent.",
    fix: "Pass the same arguments in every subgraph, or apply the directive in one.",
  },
  MERGED_NON_REPEATABLE_DIRECTIVE_ARGUMENTS: {
    meaning:
      "Subgraphs apply one directive to one element with different arguments, which were combined by that directive's own rule: for @cost, the highest weight.",
    fix: "Check the result with `graphweld print supergraph`, or pass the same arguments in every subgraph.",
  },
  DIRECTIVE_COMPOSITION_INFO: {
    meaning:
      "A @composeDirective names a directive that reaches the supergraph anyway, or subgraphs link different major versions of a specification that none of them composes.",
    fix: "Remove a @composeDirective that is not needed, and link the same version of the directive's specification everywhere.",
  },
  DIRECTIVE_COMPOSITION_WARN: {
    meaning:
      "A directive named in @composeDirective may not reach the supergraph as intended, as when another subgraph imports it under a different name.",
    fix: "Import and compose the directive under one name in every subgraph that uses it.",
  },
  FROM_SUBGRAPH_DOES_NOT_EXIST: {
    meaning: "An @override names a subgraph that is not in the graph, so it takes nothing over.",
    fix: "Set `from` to a name in subgraphs.yaml, or remove the @override if that subgraph is gone.",
  },
  OVERRIDDEN_FIELD_CAN_BE_REMOVED: {
    meaning: "Another subgraph has taken this field over with @override, so this one is not asked for it any more.",
    fix: "Delete the field from the old subgraph, or mark it @external if a @key, @requires, @provides or interface there needs it.",
  },
  OVERRIDE_DIRECTIVE_CAN_BE_REMOVED: {
    meaning: "The subgraph that an @override names does not resolve the field any more, so the move is complete.",
    fix: "Remove the @override.",
  },
  OVERRIDE_MIGRATION_IN_PROGRESS: {
    meaning: "An @override has a `label`, so both subgraphs must still be able to resolve the field.",
    fix: "When the move is complete, remove the label, and then the field from the old subgraph.",
  },
  IMPLICITLY_UPGRADED_FEDERATION_VERSION: {
    meaning:
      "A subgraph links a specification that needs a newer federation version than the subgraph links, so the newer one was used.",
    fix: "Link that newer federation version in the subgraph.",
  },
} satisfies CodeTable;
