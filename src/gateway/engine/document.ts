import {
  type DocumentNode,
  GraphQLError,
  type GraphQLSchema,
  getVariableValues,
  type OperationDefinitionNode,
  OverlappingFieldsCanBeMergedRule,
  parse,
  Source,
  specifiedRules,
  validate,
} from "graphql";
import type { JsonObject } from "../json.js";
import { deferLabelsIdentify, isAboutDefer } from "./checks/defer.js";
import { refuseUnmergeableFields } from "./checks/field-merging.js";
import { nestsTooDeep, refuseLargeOperations } from "./checks/operation-size.js";
import { refuseLongText } from "./checks/text-size.js";
import type { Answer } from "./engine.js";
import { fragmentsOf } from "./fragments.js";
import type { OperationLimits } from "./operation-limits.js";
import { invalidRequest, requestError } from "./request-error.js";

export type CheckedDocument = { readonly document: DocumentNode } | { readonly refusal: Answer };

const MAX_ERRORS = 10;
const rules = [...specifiedRules.filter((rule) => rule !== OverlappingFieldsCanBeMergedRule), deferLabelsIdentify];

const deferNotRun = requestError(
  "OPERATION_NOT_SUPPORTED",
  "The apollo engine does not run @defer. Remove the directive, or serve with the compiled engine.",
);

function parseWithin(text: string, limits: OperationLimits): CheckedDocument {
  try {
    const source = new Source(text);
    const refusal = refuseLongText(source, limits);
    if (refusal) return { refusal };
    const document = parse(source);
    // An error scans the text once for each node that it names, which can be thousands. `formatError` asks the tokens.
    source.body = "";
    return { document };
  } catch (error) {
    if (error instanceof GraphQLError) return { refusal: invalidRequest("GRAPHQL_PARSE_FAILED", [error], limits) };
    throw error;
  }
}

function refuseDocument(document: DocumentNode, schema: GraphQLSchema, limits: OperationLimits): Answer | undefined {
  try {
    const fragments = fragmentsOf(document);
    const refusal = refuseLargeOperations(document, fragments, limits);
    if (refusal) return refusal;
    const errors = validate(schema, document, rules, { maxErrors: MAX_ERRORS });
    if (errors.some(isAboutDefer) && !schema.getDirective("defer")) return deferNotRun;
    if (errors.length > 0) return invalidRequest("GRAPHQL_VALIDATION_FAILED", errors, limits);
    return refuseUnmergeableFields(document, fragments, schema, limits);
  } catch (error) {
    if (error instanceof GraphQLError) return requestError("GRAPHQL_VALIDATION_FAILED", [error]);
    // A long chain of fragments nests without brackets.
    if (error instanceof RangeError) return nestsTooDeep(limits);
    throw error;
  }
}

/** Measures, parses and validates a client's document. Each step is bounded by the ones before it. */
export function checkDocument(text: string, schema: GraphQLSchema, limits: OperationLimits): CheckedDocument {
  const parsed = parseWithin(text, limits);
  const refusal = "document" in parsed && refuseDocument(parsed.document, schema, limits);
  return refusal ? { refusal } : parsed;
}

/** Says in graphql's own words what is wrong with the variables. Undefined when they fit. */
export function refuseVariables(
  { variableDefinitions = [] }: OperationDefinitionNode,
  variables: JsonObject,
  schema: GraphQLSchema,
  limits: OperationLimits,
): Answer | undefined {
  const { errors } = getVariableValues(schema, variableDefinitions, variables, { maxErrors: MAX_ERRORS });
  return errors && invalidRequest("BAD_USER_INPUT", errors, limits);
}
