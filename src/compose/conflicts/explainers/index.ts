import type { Explainer } from "../conflict.js";
import * as absence from "./absence.js";
import { explainCrash } from "./crashes.js";
import { explainFieldSet } from "./field-sets.js";
import * as inaccessible from "./inaccessible.js";
import { explainInvalidGraphql } from "./invalid-graphql.js";
import * as mismatch from "./mismatch.js";
import { explainUnsatisfiable } from "./satisfiability.js";
import * as sharing from "./sharing.js";

/** The codes for which more can be said than the composer's message, its nodes and the registry's fix. */
export const explainers: ReadonlyMap<string, Explainer> = new Map(
  Object.entries({
    INVALID_GRAPHQL: explainInvalidGraphql,
    COMPOSER_FAILED: explainCrash,
    KEY_INVALID_FIELDS: explainFieldSet,
    KEY_FIELDS_HAS_ARGS: explainFieldSet,
    REQUIRES_INVALID_FIELDS: explainFieldSet,
    REQUIRES_FIELDS_MISSING_EXTERNAL: explainFieldSet,
    PROVIDES_INVALID_FIELDS: explainFieldSet,
    PROVIDES_FIELDS_MISSING_EXTERNAL: explainFieldSet,
    TYPE_KIND_MISMATCH: mismatch.explainKindMismatch,
    FIELD_TYPE_MISMATCH: mismatch.explainTypeMismatch,
    FIELD_ARGUMENT_TYPE_MISMATCH: mismatch.explainTypeMismatch,
    FIELD_ARGUMENT_DEFAULT_MISMATCH: mismatch.explainDefaultMismatch,
    INPUT_FIELD_DEFAULT_MISMATCH: mismatch.explainDefaultMismatch,
    EXTERNAL_TYPE_MISMATCH: mismatch.explainExternalTypeMismatch,
    EXTERNAL_ARGUMENT_TYPE_MISMATCH: mismatch.explainExternalTypeMismatch,
    EXTERNAL_ARGUMENT_DEFAULT_MISMATCH: mismatch.explainExternalDefaultMismatch,
    EXTERNAL_ARGUMENT_MISSING: absence.explainExternalArgumentMissing,
    EXTERNAL_MISSING_ON_BASE: absence.explainExternalWithoutOwner,
    EXTENSION_WITH_NO_BASE: absence.explainExtensionWithoutBase,
    REQUIRED_ARGUMENT_MISSING_IN_SOME_SUBGRAPH: absence.explainRequiredMissing,
    REQUIRED_INPUT_FIELD_MISSING_IN_SOME_SUBGRAPH: absence.explainRequiredMissing,
    ENUM_VALUE_MISMATCH: absence.explainEnumValueMismatch,
    EMPTY_MERGED_ENUM_TYPE: absence.explainEmptyMerge,
    EMPTY_MERGED_INPUT_TYPE: absence.explainEmptyMerge,
    INTERFACE_FIELD_NO_IMPLEM: absence.explainUnimplementedField,
    INTERFACE_KEY_MISSING_IMPLEMENTATION_TYPE: absence.explainMissingImplementation,
    INVALID_FIELD_SHARING: sharing.explainFieldSharing,
    OVERRIDE_SOURCE_HAS_OVERRIDE: sharing.explainDoubleOverride,
    OVERRIDE_COLLISION_WITH_ANOTHER_DIRECTIVE: sharing.explainOverrideCollision,
    OVERRIDE_FROM_SELF_ERROR: sharing.explainSelfOverride,
    SHAREABLE_HAS_MISMATCHED_RUNTIME_TYPES: sharing.explainMismatchedRuntimeTypes,
    INCONSISTENT_RUNTIME_TYPES_FOR_SHAREABLE_RETURN: sharing.explainMismatchedRuntimeTypes,
    REFERENCED_INACCESSIBLE: inaccessible.explainReferencedInaccessible,
    REQUIRED_INACCESSIBLE: inaccessible.explainRequiredInaccessible,
    SATISFIABILITY_ERROR: explainUnsatisfiable,
  }),
);
