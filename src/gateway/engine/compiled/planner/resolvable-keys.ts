import {
  type ConstDirectiveNode,
  type DocumentNode,
  type InterfaceTypeDefinitionNode,
  Kind,
  type ObjectTypeDefinitionNode,
  print,
  type SelectionNode,
} from "graphql";
import { argumentsOf } from "../../../../artifact/linked-features.js";
import { joinDirectives, parseFieldSet } from "./joins.js";

type Entity = ObjectTypeDefinitionNode | InterfaceTypeDefinitionNode;
type Joins = ReturnType<typeof joinDirectives>;

function extended(directive: ConstDirectiveNode, name: string, more: readonly SelectionNode[]): ConstDirectiveNode {
  const given = directive.arguments?.map((argument) =>
    argument.name.value === name && argument.value.kind === Kind.STRING
      ? { ...argument, value: { ...argument.value, value: [argument.value.value, ...more.map(print)].join("\n") } }
      : argument,
  );
  return { ...directive, arguments: given };
}

function mend(type: Entity, graph: unknown, { isJoinType, isJoinField }: Joins): Entity {
  const { directives = [], fields = [] } = type;
  const isOwn = (directive: ConstDirectiveNode) => argumentsOf(directive).graph === graph;
  const keys = directives.filter((directive) => isJoinType(directive) && isOwn(directive));
  const unresolvable = keys.filter((directive) => argumentsOf(directive).resolvable === false);
  const resolvable = keys
    .filter((directive) => !unresolvable.includes(directive))
    .flatMap((directive) => argumentsOf(directive).key ?? [])
    .map((key) => parseFieldSet(String(key)).selections);
  const [first] = resolvable;
  if (!first) return type;

  const isExternal = (selection: SelectionNode) =>
    fields
      .filter(({ name }) => selection.kind === Kind.FIELD && name.value === selection.name.value)
      .flatMap((field) => field.directives?.filter((directive) => isJoinField(directive) && isOwn(directive)) ?? [])
      .map(argumentsOf)
      .some(({ external, usedOverridden }) => external || usedOverridden);
  if (resolvable.some((key) => !key.some(isExternal))) {
    return { ...type, directives: directives.filter((directive) => !unresolvable.includes(directive)) };
  }

  const [elsewhere, here] = [first.filter(isExternal), first.filter((selection) => !isExternal(selection))];
  return {
    ...type,
    directives: directives.map((directive) =>
      unresolvable.includes(directive) ? extended(directive, "key", here) : directive,
    ),
    fields: fields.map((field) => ({
      ...field,
      directives: field.directives?.map((directive) =>
        isJoinField(directive) && isOwn(directive) ? extended(directive, "requires", elsewhere) : directive,
      ),
    })),
  };
}

/**
 * After a detour for `@requires`, the planner returns to a subgraph by the first key whose fields that subgraph has,
 * resolvable or not. So it is shown only the resolvable keys. If each of those has a field from elsewhere, it needs the
 * others, and the fields of a resolvable key are added to what it sends.
 */
export function withResolvableReturns(supergraph: DocumentNode): DocumentNode {
  const joins = joinDirectives(supergraph);
  const definitions = supergraph.definitions.map((node) => {
    if (node.kind !== Kind.OBJECT_TYPE_DEFINITION && node.kind !== Kind.INTERFACE_TYPE_DEFINITION) return node;
    const keys = (node.directives ?? []).filter(joins.isJoinType).map(argumentsOf);
    const graphs = new Set(keys.flatMap(({ graph, resolvable }) => (resolvable === false ? [graph] : [])));
    return [...graphs].reduce<Entity>((type, graph) => mend(type, graph, joins), node);
  });
  return { ...supergraph, definitions };
}
