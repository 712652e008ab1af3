import type { CodeTable } from "../code-info.js";

/** Mistakes in `@key`, `@provides` and `@requires`. */
export const fieldSetCodes = {
  KEY_INVALID_FIELDS: {
    meaning:
      "The field set of a @key does not parse, uses an alias, or selects a field that the type lacks in this subgraph.",
    fix: 'Name only fields that the type has in this subgraph, and give each object field a selection, as in "id owner { id }".',
  },
  KEY_INVALID_FIELDS_TYPE: {
    meaning: "The `fields` of a @key is not a string.",
    fix: 'Put the field set in quotes, as in @key(fields: "id").',
  },
  KEY_DIRECTIVE_IN_FIELDS_ARG: {
    meaning: "The field set of a @key applies a directive, such as @include, to one of its fields.",
    fix: "Remove the directive from the `fields` of the @key.",
  },
  KEY_FIELDS_HAS_ARGS: {
    meaning: "A @key selects a field that takes arguments, so it has no single value to identify the entity by.",
    fix: "Key the entity on fields without arguments.",
  },
  KEY_FIELDS_SELECT_INVALID_TYPE: {
    meaning: "A @key selects a field whose type is an interface or a union.",
    fix: "Key the entity on fields of scalar, enum or object types.",
  },
  KEY_UNSUPPORTED_ON_INTERFACE: {
    meaning: "An interface has a @key in a subgraph that links a federation version below 2.3.",
    fix: "Link federation v2.3 or later in this subgraph, or move the @key to the types that implement the interface.",
  },
  PROVIDES_INVALID_FIELDS: {
    meaning:
      "The field set of a @provides does not parse, uses an alias, or selects a field that the returned type lacks in this subgraph.",
    fix: "Name only fields of the type that the field returns, and declare them in this subgraph with @external.",
  },
  PROVIDES_INVALID_FIELDS_TYPE: {
    meaning: "The `fields` of a @provides is not a string.",
    fix: 'Put the field set in quotes, as in @provides(fields: "name").',
  },
  PROVIDES_DIRECTIVE_IN_FIELDS_ARG: {
    meaning: "The field set of a @provides applies a directive, such as @include, to one of its fields.",
    fix: "Remove the directive from the `fields` of the @provides.",
  },
  PROVIDES_FIELDS_HAS_ARGS: {
    meaning: "A @provides selects a field that takes arguments.",
    fix: "Remove that field from the @provides. The gateway then fetches it from its own subgraph.",
  },
  PROVIDES_FIELDS_MISSING_EXTERNAL: {
    meaning: "A @provides selects a field that is not @external, so this subgraph already resolves it everywhere.",
    fix: "Mark the field @external if this subgraph can resolve it only on this path. Otherwise remove it from the @provides.",
  },
  PROVIDES_ON_NON_OBJECT_FIELD: {
    meaning: "A @provides is on a field that returns a scalar or an enum, which has no fields to provide.",
    fix: "Remove the @provides, or move it to the field that returns the entity.",
  },
  PROVIDES_UNSUPPORTED_ON_INTERFACE: {
    meaning: "A @provides is on a field of an interface.",
    fix: "Move the @provides to that field in each type that implements the interface.",
  },
  REQUIRES_INVALID_FIELDS: {
    meaning:
      "The field set of a @requires does not parse, uses an alias, or selects a field that the type lacks in this subgraph.",
    fix: "Name only fields of the enclosing type, and declare them in this subgraph with @external.",
  },
  REQUIRES_INVALID_FIELDS_TYPE: {
    meaning: "The `fields` of a @requires is not a string.",
    fix: 'Put the field set in quotes, as in @requires(fields: "weight").',
  },
  REQUIRES_DIRECTIVE_IN_FIELDS_ARG: {
    meaning: "The field set of a @requires applies a directive, such as @include, to one of its fields.",
    fix: "Remove the directive from the `fields` of the @requires.",
  },
  REQUIRES_FIELDS_MISSING_EXTERNAL: {
    meaning: "A @requires selects a field that is not @external, so this subgraph claims to resolve it itself.",
    fix: "Mark the field @external if another subgraph resolves it. Otherwise remove it from the @requires.",
  },
  REQUIRES_UNSUPPORTED_ON_INTERFACE: {
    meaning: "A @requires is on a field of an interface.",
    fix: "Move the @requires to that field in each type that implements the interface.",
  },
} satisfies CodeTable;
