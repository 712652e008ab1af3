import {
  type DirectiveNode,
  type DocumentNode,
  type FieldNode,
  getNamedType,
  isAbstractType,
  isConstValueNode,
  isInputType,
  Kind,
  type NameNode,
  type OperationDefinitionNode,
  type SelectionNode,
  type SelectionSetNode,
  typeFromAST,
  type VariableDefinitionNode,
} from "graphql";
import type { PlanningGraph } from "./graph.js";
import { variableKeyOf } from "./keys.js";
import type { Literals } from "./literals.js";
import { isField, isIntrospection, type SelectedField, type Selections } from "./select.js";

const nameNode = (value: string): NameNode => ({ kind: Kind.NAME, value });
const typename: FieldNode = { kind: Kind.FIELD, name: nameNode("__typename") };
const setOf = (selections: readonly SelectionNode[]): SelectionSetNode => ({ kind: Kind.SELECTION_SET, selections });

/** The operation as the planner gets it: only what subgraphs must answer, under its keys. Undefined when that is nothing. */
export function plannerDocumentOf(
  operation: OperationDefinitionNode,
  root: Selections,
  { api, index }: PlanningGraph,
  literals: Literals,
): DocumentNode | undefined {
  const shielded = (directives: readonly DirectiveNode[] = []) =>
    directives.map((directive) => ({
      ...directive,
      arguments: literals.shieldArguments(directive.arguments, api.getDirective(directive.name.value)?.args),
    }));

  function subselectionOf({ selections, definition }: SelectedField): SelectionSetNode | undefined {
    if (!selections) return undefined;
    const type = getNamedType(definition.type);
    const nodes = nodesOf(selections, isAbstractType(type));
    // A subgraph may declare an object type where the API has an abstract one, and the planner then asks for no name.
    // The real name behind an @interfaceObject takes a request, so that one is fetched only for a client that needs it.
    const needsName = isAbstractType(type) && !index.interfaceObjects.has(type.name);
    return setOf(needsName || nodes.length === 0 ? [typename, ...nodes] : nodes);
  }

  function nodesOf(selections: Selections, isAbstract: boolean): SelectionNode[] {
    return selections.flatMap((selected): SelectionNode[] => {
      if (!isField(selected)) {
        const inner = nodesOf(selected.selections, isAbstract);
        const typeCondition = { kind: Kind.NAMED_TYPE, name: nameNode(selected.condition.name) } as const;
        const directives = shielded(selected.directives);
        return inner.length > 0
          ? [{ kind: Kind.INLINE_FRAGMENT, typeCondition, directives, selectionSet: setOf(inner) }]
          : [];
      }
      const { node, key, definition } = selected;
      if (key === "__typename") return isAbstract ? [typename] : [];
      if (isIntrospection(selected)) return [];
      return [
        {
          kind: Kind.FIELD,
          alias: key === node.name.value ? undefined : nameNode(key),
          name: node.name,
          arguments: literals.shieldArguments(node.arguments, definition.args),
          directives: shielded(node.directives),
          selectionSet: subselectionOf(selected),
        },
      ];
    });
  }

  function variableOf(definition: VariableDefinitionNode): VariableDefinitionNode {
    const type = typeFromAST(api, definition.type);
    const value =
      definition.defaultValue && literals.shield(definition.defaultValue, isInputType(type) ? type : undefined);
    const variable = { kind: Kind.VARIABLE, name: nameNode(variableKeyOf(definition.variable.name.value)) } as const;
    return { ...definition, variable, defaultValue: value && isConstValueNode(value) ? value : undefined };
  }

  const selections = nodesOf(root, false);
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
