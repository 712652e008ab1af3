import type { CodeTable } from "./code-info.js";

const none = "None is needed.";
const retire = "Restore it with `@deprecated`, and remove it when no client uses it. Or approve the change.";
const soften = "Make it nullable or give it a default. Or approve the change.";
const replace = "Add a new one with the new type, and deprecate the old. Or approve the change.";
const undo = "Undo it until no client relies on it, or approve the change.";
const tolerate = "Check that clients handle a case that they do not know.";
const review = "Check that clients which leave the value out still get what they expect.";
const protect = "Restore the protection, or approve the change if it is meant.";
const admit = "Check that the clients that need this element meet the new rule.";
const deploy = "Deploy the subgraph before the supergraph goes live.";

/** Changes to what clients see. The names are those of GraphOS, where it has one. */
export const apiChangeCodes = {
  TYPE_REMOVED: { meaning: "Breaking. A type left the API.", fix: undo },
  TYPE_ADDED: { meaning: "Safe. The API has a new type.", fix: none },
  TYPE_CHANGED_KIND: {
    meaning: "Breaking. A type became another kind, such as an object type an interface.",
    fix: replace,
  },
  TYPE_DESCRIPTION_CHANGE: { meaning: "Safe. A type's description changed.", fix: none },
  TYPE_REMOVED_FROM_UNION: {
    meaning: "Breaking. A union lost a member, so fragments on it are invalid there.",
    fix: undo,
  },
  TYPE_ADDED_TO_UNION: { meaning: "Dangerous. A union has a new member.", fix: tolerate },
  TYPE_REMOVED_FROM_INTERFACE: { meaning: "Breaking. A type no longer implements an interface.", fix: undo },
  TYPE_ADDED_TO_INTERFACE: { meaning: "Dangerous. An interface has a new implementation.", fix: tolerate },
  SCALAR_SPECIFICATION_CHANGE: {
    meaning: "A scalar's `@specifiedBy` changed. Dangerous when one URL replaces another, and otherwise safe.",
    fix: "Check that the scalar's format is the same.",
  },
  FIELD_REMOVED: { meaning: "Breaking. A field left the API.", fix: retire },
  FIELD_ADDED: { meaning: "Safe. A type has a new field.", fix: none },
  FIELD_CHANGED_TYPE: {
    meaning:
      "A field's type changed. Safe when it only became non-null, at any level, and otherwise breaking. A shared field is nullable when any subgraph makes it so.",
    fix: replace,
  },
  FIELD_DESCRIPTION_CHANGE: { meaning: "Safe. The description of a field or input field changed.", fix: none },
  FIELD_DEPRECATED: { meaning: "Safe. A field or input field was deprecated.", fix: none },
  FIELD_DEPRECATION_REMOVED: { meaning: "Safe. A field or input field is no longer deprecated.", fix: none },
  FIELD_DEPRECATED_REASON_CHANGE: {
    meaning: "Safe. A field or input field is deprecated for a new reason.",
    fix: none,
  },
  ARG_REMOVED: {
    meaning: "Breaking. An argument left the API. A shared field keeps only the arguments that every subgraph has.",
    fix: retire,
  },
  REQUIRED_ARG_ADDED: { meaning: "Breaking. A field has a new non-null argument without a default.", fix: soften },
  OPTIONAL_ARG_ADDED: {
    meaning: "Safe. A field or directive has a new argument that is nullable or has a default.",
    fix: none,
  },
  ARG_CHANGED_TYPE: {
    meaning: "An argument's type changed. Safe when it only became nullable, at any level, and otherwise breaking.",
    fix: replace,
  },
  ARG_CHANGED_TYPE_OPTIONAL_TO_REQUIRED: {
    meaning: "Breaking. An argument became non-null. Even with a default, it now refuses `null`.",
    fix: undo,
  },
  ARG_DEFAULT_VALUE_CHANGE: {
    meaning:
      "An argument's default changed. Breaking when that makes it required, safe when it was required, and otherwise dangerous.",
    fix: review,
  },
  ARG_DESCRIPTION_CHANGE: { meaning: "Safe. An argument's description changed.", fix: none },
  ARG_DEPRECATED: { meaning: "Safe. An argument was deprecated.", fix: none },
  ARG_DEPRECATION_REMOVED: { meaning: "Safe. An argument is no longer deprecated.", fix: none },
  ARG_DEPRECATED_REASON_CHANGE: { meaning: "Safe. An argument is deprecated for a new reason.", fix: none },
  FIELD_REMOVED_FROM_INPUT_OBJECT: {
    meaning: "Breaking. An input field left the API. An input type keeps only the fields that every subgraph has.",
    fix: retire,
  },
  REQUIRED_FIELD_ADDED_TO_INPUT_OBJECT: {
    meaning: "Breaking. An input type has a new non-null field without a default.",
    fix: soften,
  },
  OPTIONAL_FIELD_ADDED_TO_INPUT_OBJECT: {
    meaning: "Safe. An input type has a new field that is nullable or has a default.",
    fix: none,
  },
  FIELD_ON_INPUT_OBJECT_CHANGED_TYPE: {
    meaning: "An input field's type changed. Safe when it only became nullable, at any level, and otherwise breaking.",
    fix: replace,
  },
  INPUT_OBJECT_FIELD_DEFAULT_VALUE_ADDED: {
    meaning: "An input field gained a default. Safe when it was required, and otherwise dangerous.",
    fix: review,
  },
  INPUT_OBJECT_FIELD_DEFAULT_VALUE_CHANGE: { meaning: "Dangerous. An input field has another default.", fix: review },
  INPUT_OBJECT_FIELD_DEFAULT_VALUE_REMOVED: {
    meaning: "An input field lost its default. Breaking when it is non-null, and otherwise dangerous.",
    fix: review,
  },
  ONE_OF_ADDED: { meaning: "Breaking. An input type became `@oneOf`, and takes exactly one field.", fix: replace },
  ONE_OF_REMOVED: { meaning: "Safe. An input type is no longer `@oneOf`.", fix: none },
  VALUE_REMOVED_FROM_ENUM: {
    meaning:
      "Breaking. An enum value left the API. An enum that is only an input keeps only the values that every subgraph has.",
    fix: retire,
  },
  VALUE_ADDED_TO_ENUM: { meaning: "Dangerous. An enum has a new value.", fix: tolerate },
  ENUM_VALUE_DESCRIPTION_CHANGE: { meaning: "Safe. An enum value's description changed.", fix: none },
  ENUM_DEPRECATED: { meaning: "Safe. An enum value was deprecated.", fix: none },
  ENUM_DEPRECATION_REMOVED: { meaning: "Safe. An enum value is no longer deprecated.", fix: none },
  ENUM_DEPRECATED_REASON_CHANGE: { meaning: "Safe. An enum value is deprecated for a new reason.", fix: none },
  DIRECTIVE_REMOVED: {
    meaning: "Breaking. A directive left the API. It stays only while every subgraph defines it.",
    fix: undo,
  },
  DIRECTIVE_ADDED: { meaning: "Safe. Clients can use a new directive.", fix: none },
  DIRECTIVE_DESCRIPTION_CHANGE: { meaning: "Safe. A directive's description changed.", fix: none },
  DIRECTIVE_LOCATION_REMOVED: { meaning: "Breaking. A directive can be used in fewer places.", fix: undo },
  DIRECTIVE_LOCATION_ADDED: { meaning: "Safe. A directive can be used in more places.", fix: none },
  DIRECTIVE_REPEATABLE_REMOVED: { meaning: "Breaking. A directive can no longer be repeated.", fix: undo },
  DIRECTIVE_REPEATABLE_ADDED: { meaning: "Safe. A directive can now be repeated.", fix: none },
  DIRECTIVE_ARG_REMOVED: { meaning: "Breaking. A directive lost an argument.", fix: retire },
  REQUIRED_DIRECTIVE_ARG_ADDED: {
    meaning: "Breaking. A directive has a new non-null argument without a default.",
    fix: soften,
  },
} satisfies CodeTable;

export const federationChangeCodes = {
  SUBGRAPH_ADDED: { meaning: "Safe. The graph has a new subgraph.", fix: deploy },
  SUBGRAPH_REMOVED: {
    meaning: "Dangerous. A subgraph left the graph.",
    fix: "Keep it running until every gateway has the new supergraph.",
  },
  SUBGRAPH_URL_CHANGED: {
    meaning: "Dangerous. A subgraph has another URL.",
    fix: "Serve at both URLs until every gateway has the new supergraph.",
  },
  KEY_ADDED: { meaning: "Safe. A subgraph has a new `@key` for a type.", fix: deploy },
  KEY_REMOVED: {
    meaning: "Dangerous. A subgraph lost a `@key`.",
    fix: "Keep resolving the old key until every gateway has the new supergraph.",
  },
  KEY_RESOLVABLE_CHANGED: {
    meaning: "Dangerous. The `resolvable` of a `@key` changed.",
    fix: "Resolve the key for as long as any gateway's supergraph calls it resolvable.",
  },
  FIELD_OWNER_CHANGED: {
    meaning:
      "Other subgraphs resolve a field. Dangerous when one is new to it, and otherwise safe. Clients see no change.",
    fix: "Deploy the new owner first, and keep the old one's resolver until every gateway has the new supergraph.",
  },
  REQUIRES_CHANGED: {
    meaning: "Dangerous. A field's `@requires` was added, changed or removed.",
    fix: "Let the resolver work with both the old and the new fields until every gateway has the new supergraph.",
  },
  PROVIDES_CHANGED: {
    meaning: "Dangerous. A field's `@provides` was added, changed or removed.",
    fix: "Return the provided fields for as long as any gateway's supergraph expects them.",
  },
  OVERRIDE_LABEL_CHANGED: {
    meaning: "Dangerous. The label of an `@override` was added, changed or removed, which moves traffic.",
    fix: "Check that the subgraph that gains traffic can take it.",
  },
  AUTHENTICATED_REMOVED: {
    meaning: "Dangerous, and fails the check. An element no longer needs a login.",
    fix: protect,
  },
  AUTHENTICATED_ADDED: { meaning: "Dangerous. An element now needs a login.", fix: admit },
  SCOPES_LOOSENED: {
    meaning: "Dangerous, and fails the check. Some client that `@requiresScopes` shut out is now let in.",
    fix: protect,
  },
  SCOPES_TIGHTENED: { meaning: "Dangerous. `@requiresScopes` lets fewer clients in.", fix: admit },
  POLICY_LOOSENED: {
    meaning: "Dangerous, and fails the check. Some client that `@policy` shut out is now let in.",
    fix: protect,
  },
  POLICY_TIGHTENED: { meaning: "Dangerous. `@policy` lets fewer clients in.", fix: admit },
  CONTRACT_ADDED: { meaning: "Safe. The config declares a new contract.", fix: none },
  CONTRACT_REMOVED: { meaning: "Breaking. A contract is gone, so its clients get no new release.", fix: undo },
  CONTRACT_ELEMENT_EXPOSED: {
    meaning: "Dangerous. A contract shows an element that the graph already had, and that the contract hid.",
    fix: "Check that the contract's clients are meant to see it.",
  },
  INACCESSIBLE_REMOVED: {
    meaning: "Dangerous, and fails the check. An `@inaccessible` element is now in the API.",
    fix: protect,
  },
} satisfies CodeTable;

export type ChangeCode = keyof typeof apiChangeCodes | keyof typeof federationChangeCodes;
