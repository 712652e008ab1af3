import {
  type ASTNode,
  type DocumentNode,
  type GraphQLSchema,
  type GraphQLType,
  getNamedType,
  getNullableType,
  getOperationAST,
  isEnumType,
  isInputObjectType,
  isListType,
  isNonNullType,
  type OperationDefinitionNode,
  typeFromAST,
  visit,
} from "graphql";
import type { FactsReader } from "../../facts.js";
import { type Fragments, fragmentsOf } from "../../fragments.js";
import { unresolvedOperation } from "../../request-error.js";
import type { InputRef, InputTypes, InputValue, OperationSummary } from "../plan.js";
import { rightsAtStake } from "./deny.js";
import type { PlanningGraph } from "./graph.js";
import { Refusal } from "./refusal.js";
import { settledDirectives } from "./select.js";

export interface ChosenOperation {
  readonly operation: OperationDefinitionNode;
  readonly fragments: Fragments;
  readonly summary: OperationSummary;
}

function refOf(declared: GraphQLType | undefined): InputRef {
  const [type, nonNull] = [getNullableType(declared), isNonNullType(declared)];
  return isListType(type) ? { nonNull, item: refOf(type.ofType) } : { nonNull, name: getNamedType(type)?.name ?? "" };
}

export function inputTypesOf(api: GraphQLSchema): InputTypes {
  const types = new Map<string, NonNullable<ReturnType<InputTypes["get"]>>>();
  for (const type of Object.values(api.getTypeMap())) {
    if (isEnumType(type)) types.set(type.name, { values: new Set(type.getValues().map(({ name }) => name)) });
    if (!isInputObjectType(type)) continue;
    const fields = Object.values(type.getFields()).map(({ name, type, defaultValue }): [string, InputValue] => [
      name,
      { type: refOf(type), hasDefault: defaultValue !== undefined },
    ]);
    types.set(type.name, { fields: new Map(fields), isOneOf: "isOneOf" in type && type.isOneOf });
  }
  return types;
}

/** The names of the fields that an operation reaches, and the variables that decide which it selects. */
function survey(operation: OperationDefinitionNode, fragments: Fragments) {
  const fields = new Set<string>();
  let hasDefer = false;
  const planVariables = new Set<string>();
  const reached = new Set<ASTNode>([operation]);
  const collect = (node: ASTNode) => void visit(node, { Variable: ({ name }) => void planVariables.add(name.value) });
  for (const definition of reached) {
    visit(definition, {
      Directive(node) {
        hasDefer ||= node.name.value === "defer";
        if (settledDirectives.has(node.name.value)) collect(node);
      },
      FragmentSpread({ name }) {
        const fragment = fragments.get(name.value);
        if (fragment) reached.add(fragment);
      },
      FragmentDefinition: (node) => void (node.typeCondition.name.value.startsWith("__") && collect(node)),
      Field(node) {
        fields.add(node.name.value);
        if (node.name.value.startsWith("__")) collect(node);
      },
    });
  }
  return { fields, planVariables, reached, hasDefer };
}

/** Chooses the operation to run in a valid document. */
export function chooseOperation(
  document: DocumentNode,
  name: string | undefined,
  { api, index, rules }: PlanningGraph,
  factsOf: FactsReader,
): ChosenOperation {
  const operation = getOperationAST(document, name);
  if (!operation) throw new Refusal("OPERATION_RESOLUTION_FAILURE", unresolvedOperation(name));
  const kind = operation.operation;
  if (!api.getRootType(kind)) throw new Refusal("OPERATION_NOT_SUPPORTED", `The schema has no ${kind}s.`);

  const fragments = fragmentsOf(document);
  const { fields, planVariables, reached, hasDefer } = survey(operation, fragments);
  const variables = (operation.variableDefinitions ?? []).map(
    ({ variable, type, defaultValue }): [string, InputValue] => [
      variable.name.value,
      { type: refOf(typeFromAST(api, type)), hasDefault: defaultValue !== undefined },
    ],
  );
  const labels = [...index.labels].flatMap(([field, labels]) =>
    fields.has(field) || index.inFieldSets.has(field) ? labels : [],
  );
  return {
    operation,
    fragments,
    summary: {
      kind: `${kind}`,
      facts: factsOf(operation, document),
      variables: new Map(variables),
      mayDefer: hasDefer && kind !== "subscription",
      planVariables: [...planVariables],
      labels: [...new Set(labels)],
      rights: rules ? rightsAtStake(reached, api, rules) : [],
    },
  };
}
