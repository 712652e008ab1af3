import type { LintRule } from "../rule.js";
import { argumentNames } from "./argument-names.js";
import { dependencyOnDeprecatedField } from "./dependency-on-deprecated-field.js";
import { deprecationHasReason } from "./deprecation-has-reason.js";
import { directiveNames } from "./directive-names.js";
import { elementsHaveDescriptions } from "./elements-have-descriptions.js";
import { enumValueNames } from "./enum-value-names.js";
import { fieldNames } from "./field-names.js";
import { nonNullAcrossSubgraphs } from "./non-null-across-subgraphs.js";
import { relayConnection } from "./relay-connection.js";
import { relayConnectionArguments } from "./relay-connection-arguments.js";
import { relayEdge } from "./relay-edge.js";
import { relayNode } from "./relay-node.js";
import { relayPageInfo } from "./relay-page-info.js";
import { typeNames } from "./type-names.js";
import { typesAreReachable } from "./types-are-reachable.js";

/** Every rule, in the order of their findings: what can hurt a running graph comes first. */
export const rules: readonly LintRule[] = [
  nonNullAcrossSubgraphs,
  dependencyOnDeprecatedField,
  deprecationHasReason,
  typesAreReachable,
  typeNames,
  fieldNames,
  argumentNames,
  enumValueNames,
  directiveNames,
  relayConnection,
  relayEdge,
  relayPageInfo,
  relayConnectionArguments,
  relayNode,
  elementsHaveDescriptions,
];
