import {
  __InputValue,
  astFromValue,
  executeSync,
  type FragmentDefinitionNode,
  type GraphQLInputField,
  type GraphQLSchema,
  Kind,
  type OperationDefinitionNode,
  OperationTypeNode,
  print,
} from "graphql";
import { Refusal } from "./refusal.js";
import type { FieldGroup } from "./shape.js";

/** graphql prints a default from its JavaScript value, which rounds large numbers and fails on a custom scalar's object. */
function printDefault({ astNode, defaultValue, type }: GraphQLInputField): string | null {
  const written = astNode?.defaultValue ? print(astNode.defaultValue) : undefined;
  if (written && /\d{16}/.test(written)) return written;
  try {
    const value = astFromValue(defaultValue, type);
    return value ? print(value) : null;
  } catch {
    return written ?? null;
  }
}

// The planner's thread has a copy of graphql to itself, so this changes no other schema.
Object.assign(__InputValue.getFields().defaultValue ?? {}, { resolve: printDefault });

/** The answer, as JSON, to the `__schema` or `__type` fields of one name. */
export function introspect(
  group: FieldGroup,
  schema: GraphQLSchema,
  { variableDefinitions = [] }: OperationDefinitionNode,
  fragments: Iterable<FragmentDefinitionNode>,
  variableValues: Readonly<Record<string, unknown>>,
): string {
  const operation: OperationDefinitionNode = {
    kind: Kind.OPERATION_DEFINITION,
    operation: OperationTypeNode.QUERY,
    variableDefinitions: variableDefinitions.filter(({ variable }) => variable.name.value in variableValues),
    selectionSet: {
      kind: Kind.SELECTION_SET,
      selections: group.map(({ node }) => ({ ...node, alias: { kind: Kind.NAME, value: "answer" } })),
    },
  };
  const { data, errors } = executeSync({
    schema,
    document: { kind: Kind.DOCUMENT, definitions: [operation, ...fragments] },
    variableValues,
  });
  if (errors) throw new Refusal("BAD_USER_INPUT", errors);
  return JSON.stringify(data?.answer ?? null);
}
