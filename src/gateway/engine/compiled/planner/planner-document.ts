import {
  type DirectiveNode,
  type DocumentNode,
  type FieldNode,
  type GraphQLCompositeType,
  getNamedType,
  isAbstractType,
  isCompositeType,
  isInputType,
  Kind,
  type NameNode,
  type OperationDefinitionNode,
  type SelectionNode,
  type SelectionSetNode,
  typeFromAST,
  type VariableDefinitionNode,
} from "graphql";
import { flatten, isUniform, type PlacedField } from "./flatten.js";
import type { PlanningGraph } from "./graph.js";
import { variableKeyOf } from "./keys.js";
import { isConstant, type Literals } from "./literals.js";
import type { SelectedField, Selections } from "./select.js";

const nameNode = (value: string): NameNode => ({ kind: Kind.NAME, value });
const typename: FieldNode = { kind: Kind.FIELD, name: nameNode("__typename") };
const setOf = (selections: readonly SelectionNode[]): SelectionSetNode => ({ kind: Kind.SELECTION_SET, selections });

/** The operation as the planner gets it: only what subgraphs must answer, under its keys. Undefined when that is nothing. */
export function plannerDocumentOf(
  operation: OperationDefinitionNode,
  root: Selections,
  rootType: GraphQLCompositeType,
  { api, index }: PlanningGraph,
  literals: Literals,
): DocumentNode | undefined {
  const shielded = (directives: readonly DirectiveNode[] = []) =>
    directives.map((directive) => ({
      ...directive,
      arguments: literals.shieldArguments(directive.arguments, api.getDirective(directive.name.value)?.args),
    }));

  function fieldNodeOf({ node, key, definition, selections }: SelectedField): FieldNode {
    const type = getNamedType(definition.type);
    return {
      kind: Kind.FIELD,
      alias: key === node.name.value ? undefined : nameNode(key),
      name: node.name,
      arguments: literals.shieldArguments(node.arguments, definition.args),
      directives: shielded(node.directives),
      selectionSet: selections && isCompositeType(type) ? subselectionOf(selections, type) : undefined,
    };
  }

  function nodesOf(placed: readonly PlacedField[]): SelectionNode[] {
    return placed
      .filter(({ field }) => !field.key.startsWith("__") && !field.isDenied)
      .flatMap(({ field, conditions, directives }): SelectionNode[] => {
        const node = directives.reduceRight<SelectionNode>(
          (inner, directive) => ({
            kind: Kind.INLINE_FRAGMENT,
            directives: shielded([directive]),
            selectionSet: setOf([inner]),
          }),
          fieldNodeOf(field),
        );
        if (!conditions) return [node];
        return conditions.map(({ name }) => ({
          kind: Kind.INLINE_FRAGMENT,
          typeCondition: { kind: Kind.NAMED_TYPE, name: nameNode(name) },
          selectionSet: setOf([node]),
        }));
      });
  }

  function subselectionOf(selections: Selections, type: GraphQLCompositeType): SelectionSetNode {
    const placed = flatten(selections, type, api);
    const nodes = nodesOf(placed);
    // A subgraph may declare an object type where the API has an abstract one, and the planner then asks for no name.
    // The real name behind an @interfaceObject takes a request, so that one is fetched only for a client that needs it.
    const needsName =
      isAbstractType(type) && !(index.interfaceObjects.has(type.name) && isUniform(selections, type, api));
    return setOf(needsName || nodes.length === 0 ? [typename, ...nodes] : nodes);
  }

  function variableOf(definition: VariableDefinitionNode): VariableDefinitionNode {
    const type = typeFromAST(api, definition.type);
    const value =
      definition.defaultValue && literals.shield(definition.defaultValue, isInputType(type) ? type : undefined);
    const variable = { kind: Kind.VARIABLE, name: nameNode(variableKeyOf(definition.variable.name.value)) } as const;
    return { ...definition, variable, defaultValue: value && isConstant(value) ? value : undefined };
  }

  const selections = nodesOf(flatten(root, rootType, api));
  if (selections.length === 0) return undefined;
  const variableDefinitions = operation.variableDefinitions?.map(variableOf);
  const planned = {
    ...operation,
    variableDefinitions,
    directives: shielded(operation.directives),
    selectionSet: setOf(selections),
  };
  return { kind: Kind.DOCUMENT, definitions: [planned] };
}
