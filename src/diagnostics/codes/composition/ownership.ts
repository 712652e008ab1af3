import type { CodeTable } from "../code-info.js";

/** Which subgraph resolves a field: `@shareable`, `@external`, `@override` and entity interfaces. */
export const ownershipCodes = {
  INVALID_FIELD_SHARING: {
    meaning: "More than one subgraph resolves a field, and at least one of them has not marked it @shareable.",
    fix: "Mark the field @shareable in every subgraph that resolves it, or keep it in one. To move it to another subgraph, use @override.",
  },
  INVALID_SHAREABLE_USAGE: {
    meaning: "@shareable is on a field of an interface, or appears twice on one declaration.",
    fix: "Use @shareable once, on object types or their fields.",
  },
  SHAREABLE_HAS_MISMATCHED_RUNTIME_TYPES: {
    meaning:
      "A shared field returns an interface or a union, and no concrete type is possible in all of the subgraphs that resolve it, so they cannot give the same answer.",
    fix: "Give the union the same members, or the interface the same implementations, in each of those subgraphs.",
  },
  EXTENSION_WITH_NO_BASE: {
    meaning: "A type is extended, but no subgraph defines it.",
    fix: "Define the type without `extend` or @extends in one subgraph, or add the subgraph that defines it to subgraphs.yaml.",
  },
  EXTERNAL_UNUSED: {
    meaning: "A field is @external, but no @key, @requires, @provides or interface in that subgraph needs it.",
    fix: "Delete the field from this subgraph, or name it in the @requires or @provides that it was declared for.",
  },
  TYPE_WITH_ONLY_UNUSED_EXTERNAL: {
    meaning:
      "In a Federation 1 subgraph, a type that is still referred to has only @external fields that nothing uses. Upgrading the subgraph drops those, which would leave the type empty.",
    fix: "Delete the type and the references to it, or give it a @key or a field that this subgraph resolves.",
  },
  EXTERNAL_MISSING_ON_BASE: {
    meaning: "A field is @external in every subgraph that declares it, so none resolves it.",
    fix: "Declare the field without @external in the subgraph that resolves it, or correct its name.",
  },
  EXTERNAL_TYPE_MISMATCH: {
    meaning: "An @external field has a type that does not agree with the one in the subgraph that resolves it.",
    fix: "Give the @external field the type that it has where it is resolved.",
  },
  EXTERNAL_ARGUMENT_MISSING: {
    meaning: "An @external field lacks an argument that it has in the subgraph that resolves it.",
    fix: "Add the argument to the @external field.",
  },
  EXTERNAL_ARGUMENT_TYPE_MISMATCH: {
    meaning:
      "An argument of an @external field has a type that does not agree with the one in the subgraph that resolves the field.",
    fix: "Give the argument the type that it has where the field is resolved.",
  },
  EXTERNAL_ARGUMENT_DEFAULT_MISMATCH: {
    meaning:
      "An argument of an @external field has a default value that differs from the one in the subgraph that resolves the field.",
    fix: "Give the argument the default value that it has where the field is resolved.",
  },
  EXTERNAL_ON_INTERFACE: {
    meaning:
      "A field of an interface is @external. Only the fields of object types are resolved, so the mark has no meaning there.",
    fix: "Remove @external from the interface, and put it on the implementing types' fields where they need it.",
  },
  EXTERNAL_COLLISION_WITH_ANOTHER_DIRECTIVE: {
    meaning: "An @external field also has @provides, which applies only to a field that the subgraph resolves.",
    fix: "Remove @external if this subgraph resolves the field. Otherwise remove the @provides.",
  },
  MERGED_DIRECTIVE_APPLICATION_ON_EXTERNAL: {
    meaning:
      "An @external field, or one of its arguments, has a directive that is carried into the supergraph, such as @tag or @inaccessible.",
    fix: "Move the directive to the subgraph that resolves the field.",
  },
  OVERRIDE_FROM_SELF_ERROR: {
    meaning: "An @override names the subgraph that it is in.",
    fix: "Set `from` to the subgraph that resolves the field today, or remove the @override.",
  },
  OVERRIDE_SOURCE_HAS_OVERRIDE: {
    meaning: "A field is taken over from a subgraph in which it has an @override too.",
    fix: "Keep the @override only in the subgraph that is to resolve the field.",
  },
  OVERRIDE_COLLISION_WITH_ANOTHER_DIRECTIVE: {
    meaning:
      "An @override is on an @external field, or takes over a field that has @external, @provides or @requires in the subgraph that it comes from.",
    fix: "Remove the directive that collides, or move the field without @override by changing both subgraphs in one release.",
  },
  OVERRIDE_ON_INTERFACE: {
    meaning: "An @override is on a field of an interface.",
    fix: "Move the @override to that field in each type that implements the interface.",
  },
  OVERRIDE_LABEL_INVALID: {
    meaning: "The `label` of an @override is neither a percentage nor a valid name.",
    fix: "Write percent(N) with N from 0 to 100, or a name that starts with a letter and goes on with letters, digits and any of _ - : . /",
  },
  INTERFACE_OBJECT_USAGE_ERROR: {
    meaning:
      "A type marked @interfaceObject has no @key, stands for an interface that no subgraph defines, or shares its subgraph with an implementation of that interface.",
    fix: "Define the interface with a @key in another subgraph, give the @interfaceObject type that @key, and keep the implementations out of its subgraph.",
  },
  INTERFACE_KEY_NOT_ON_IMPLEMENTATION: {
    meaning: "An interface has a @key that one of its implementations lacks, or marks as not resolvable.",
    fix: "Add the same resolvable @key to every type that implements the interface in this subgraph.",
  },
  INTERFACE_KEY_MISSING_IMPLEMENTATION_TYPE: {
    meaning:
      "A subgraph has a resolvable @key on an interface, but lacks an implementation that another subgraph has, so it cannot resolve every entity of the interface.",
    fix: "Define the missing type, with the interface and its @key, in the subgraph that has the key.",
  },
} satisfies CodeTable;
