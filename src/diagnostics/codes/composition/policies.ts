import type { CodeTable } from "../code-info.js";

/** Mistakes in contexts, costs and access rules. */
export const policyCodes = {
  CONTEXT_NAME_INVALID: {
    meaning: "The name in a @context has a character that is not allowed, such as an underscore.",
    fix: "Use only letters and digits, starting with a letter.",
  },
  CONTEXT_NOT_SET: {
    meaning:
      "A @fromContext uses a context that no type in the subgraph sets, or is on an argument that cannot take one.",
    fix: "Put @context with that name on an ancestor type in the same subgraph, and use @fromContext only on an argument, without a default value, of an object type's field.",
  },
  NO_CONTEXT_IN_SELECTION: {
    meaning: "The `field` of a @fromContext does not start with the name of a context.",
    fix: 'Write the context and then the selection, as in @fromContext(field: "$owner { id }").',
  },
  CONTEXT_INVALID_SELECTION: {
    meaning: "The selection in a @fromContext does not give exactly one value of the argument's type.",
    fix: "Select one field, without aliases or directives, whose type fits the argument on every type that sets the context.",
  },
  CONTEXT_NO_RESOLVABLE_KEY: {
    meaning:
      "A field uses @fromContext, but its type has no resolvable @key, so the gateway has no way to call it with the value.",
    fix: "Give the type a resolvable @key in this subgraph.",
  },
  CONTEXTUAL_ARGUMENT_NOT_CONTEXTUAL_IN_ALL_SUBGRAPHS: {
    meaning:
      "An argument is filled by @fromContext in one subgraph and by the client in another. Clients cannot see it in the supergraph, which is an error where it is required and a hint where it is optional.",
    fix: "Use @fromContext on the argument in every subgraph, or make it optional in the others.",
  },
  COST_APPLIED_TO_INTERFACE_FIELD: {
    meaning: "@cost is on a field of an interface.",
    fix: "Move @cost to that field in each type that implements the interface.",
  },
  LIST_SIZE_APPLIED_TO_NON_LIST: {
    meaning: "@listSize describes a field that does not return a list.",
    fix: "Put @listSize on a field that returns a list, or name the lists inside its result in `sizedFields`.",
  },
  LIST_SIZE_INVALID_ASSUMED_SIZE: {
    meaning: "The `assumedSize` of a @listSize is negative.",
    fix: "Set `assumedSize` to zero or more.",
  },
  LIST_SIZE_INVALID_SIZED_FIELD: {
    meaning: "The `sizedFields` of a @listSize names something that is not a list field of the returned type.",
    fix: "Name only list fields of the type that the field returns, such as edges.",
  },
  LIST_SIZE_INVALID_SLICING_ARGUMENT: {
    meaning: "The `slicingArguments` of a @listSize names an argument that the field lacks, or that is not an integer.",
    fix: "Name only Int arguments of the field, such as first and last.",
  },
  AUTH_REQUIREMENTS_APPLIED_ON_INTERFACE: {
    meaning: "@authenticated, @requiresScopes or @policy is on an interface, a field of one, or an @interfaceObject.",
    fix: "Move the directive to the object types that implement the interface, or to their fields.",
  },
  MISSING_TRANSITIVE_AUTH_REQUIREMENTS: {
    meaning:
      "A field reads protected data through @requires or @fromContext but is less protected itself, so it could leak that data.",
    fix: "Give the field every @authenticated, @requiresScopes and @policy rule of the fields that it reads.",
  },
} satisfies CodeTable;
