import { type DocumentNode, Kind } from "graphql";
import type { Code } from "../../../diagnostics/codes/index.js";
import type { Answer } from "../engine.js";
import { type Fragments, responseNameOf, topFieldsOf } from "../fragments.js";
import type { OperationLimits } from "../operation-limits.js";
import { requestError } from "../request-error.js";
import { measurerOf, type Size } from "./measure.js";

const tooLarge = (code: Code, fault: string, key: string) =>
  requestError(code, `With its fragments written out, the operation ${fault} (limits.${key}).`);

export const tooManyFields = ({ maxFields }: OperationLimits): Answer =>
  tooLarge("MAX_HEIGHT_LIMIT", `has over ${maxFields} fields`, "max_fields");

export const nestsTooDeep = ({ maxNesting }: OperationLimits): Answer =>
  tooLarge("MAX_RECURSION_LIMIT", `nests over ${maxNesting} deep`, "max_nesting");

function refuseShape(size: Size, rootFields: number, limits: OperationLimits): Answer | undefined {
  const { maxDepth, maxRootFields, maxAliases, maxIntrospectionAliases } = limits;
  if (size.introspects && !limits.allowsIntrospection) {
    return requestError("INTROSPECTION_DISABLED", "Introspection is switched off (introspection: false).");
  }
  if (size.depth > maxDepth) return tooLarge("MAX_DEPTH_LIMIT", `is over ${maxDepth} fields deep`, "max_depth");
  if (size.aliases > maxAliases) return tooLarge("MAX_ALIASES_LIMIT", `has over ${maxAliases} aliases`, "max_aliases");
  if (rootFields > maxRootFields) {
    return tooLarge("MAX_ROOT_FIELDS_LIMIT", `has over ${maxRootFields} root fields`, "max_root_fields");
  }
  if (size.schemaAliases > maxIntrospectionAliases) {
    const fault = `has over ${maxIntrospectionAliases} aliases in __schema`;
    return tooLarge("MAX_ALIASES_LIMIT", fault, "max_introspection_aliases");
  }
  return undefined;
}

/**
 * Validation reads the whole document, so every operation in it must pass, and their fields count together.
 * Throws a `GraphQLError` at a cycle of fragments.
 */
export function refuseLargeOperations(
  { definitions }: DocumentNode,
  fragments: Fragments,
  limits: OperationLimits,
): Answer | undefined {
  const sizeOf = measurerOf(fragments);
  for (const node of definitions) {
    if ("selectionSet" in node && sizeOf(node.selectionSet).nesting > limits.maxNesting) return nestsTooDeep(limits);
  }
  let fields = 0;
  for (const { selectionSet } of definitions.filter((node) => node.kind === Kind.OPERATION_DEFINITION)) {
    const size = sizeOf(selectionSet);
    fields += size.fields;
    if (fields > limits.maxFields) return tooManyFields(limits);
    const refusal = refuseShape(size, new Set(topFieldsOf(selectionSet, fragments).map(responseNameOf)).size, limits);
    if (refusal) return refusal;
  }
  return undefined;
}
