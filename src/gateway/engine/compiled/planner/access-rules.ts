import {
  type ConstDirectiveNode,
  type DocumentNode,
  type FieldDefinitionNode,
  isTypeDefinitionNode,
  isTypeExtensionNode,
  Kind,
  type SelectionSetNode,
  type TypeNode,
} from "graphql";
import { type Demand, demandReaderOf, type Right } from "../../../../artifact/access.js";
import { argumentsOf, linkedFeaturesOf } from "../../../../artifact/linked-features.js";
import { joinDirectives, parseFieldSet } from "./joins.js";

/** All that a client must meet to have a field of one type. */
export type AccessRules = (type: string, field: string) => readonly Demand[];

export function meetsAll(demands: readonly Demand[], rights: ReadonlySet<Right>): boolean {
  return demands.every((demand) => demand.some((all) => all.every((right) => rights.has(right))));
}

interface DeclaredType {
  readonly directives: ConstDirectiveNode[];
  readonly fields: Map<string, FieldDefinitionNode>;
  readonly implementations: string[];
}

const nameOf = (type: TypeNode): string => (type.kind === Kind.NAMED_TYPE ? type.name.value : nameOf(type.type));

/** From the supergraph and not the API, because a `@requires` may name what clients cannot see. */
function declaredTypes({ definitions }: DocumentNode): ReadonlyMap<string, DeclaredType> {
  const types = new Map<string, DeclaredType>();
  function named(name: string): DeclaredType {
    const type = types.get(name) ?? { directives: [], fields: new Map(), implementations: [] };
    types.set(name, type);
    return type;
  }
  for (const node of definitions) {
    if (!isTypeDefinitionNode(node) && !isTypeExtensionNode(node)) continue;
    const type = named(node.name.value);
    type.directives.push(...(node.directives ?? []));
    if (!("interfaces" in node)) continue;
    for (const field of node.fields ?? []) type.fields.set(field.name.value, field);
    for (const { name } of node.interfaces ?? []) named(name.value).implementations.push(node.name.value);
  }
  return types;
}

/**
 * A field has its own rules, its type's, those of the type that it returns, and those of every field that it is
 * computed from. Today's composer makes subgraphs repeat the last kind, but a supergraph may come from an older one.
 * Undefined when the supergraph has no rules.
 */
export function accessRulesOf(supergraph: DocumentNode): AccessRules | undefined {
  const read = demandReaderOf(supergraph);
  if (!read) return undefined;
  const types = declaredTypes(supergraph);
  const { isJoinField } = joinDirectives(supergraph);
  const contextDirective = linkedFeaturesOf(supergraph).directiveName("context");
  const providersOf = (context: unknown) =>
    [...types]
      .filter(([, { directives }]) =>
        directives.some((node) => node.name.value === contextDirective && argumentsOf(node).name === context),
      )
      .map(([name]) => name);

  function gather(typeName: string, fieldName: string): Demand[] {
    const directives = new Set<ConstDirectiveNode>();
    const visited = new Set<FieldDefinitionNode>();

    function addField(parent: string, name: string): void {
      const field = types.get(parent)?.fields.get(name);
      if (!field || visited.has(field)) return;
      visited.add(field);
      for (const node of [field, types.get(parent), types.get(nameOf(field.type))])
        for (const directive of node?.directives ?? []) directives.add(directive);
      for (const { requires, contextArguments } of (field.directives ?? []).filter(isJoinField).map(argumentsOf)) {
        if (typeof requires === "string") addInputs(parent, parseFieldSet(requires));
        for (const { context, selection } of Array.isArray(contextArguments) ? contextArguments : [])
          for (const provider of providersOf(context)) addInputs(provider, parseFieldSet(String(selection)));
      }
    }

    function addInputs(parent: string, { selections }: SelectionSetNode): void {
      const type = types.get(parent);
      for (const node of selections) {
        if (node.kind === Kind.INLINE_FRAGMENT) addInputs(node.typeCondition?.name.value ?? parent, node.selectionSet);
        if (node.kind !== Kind.FIELD) continue;
        for (const owner of [parent, ...(type?.implementations ?? [])]) addField(owner, node.name.value);
        const returned = type?.fields.get(node.name.value)?.type;
        if (returned && node.selectionSet) addInputs(nameOf(returned), node.selectionSet);
      }
    }

    addField(typeName, fieldName);
    return [...directives].flatMap((directive) => read?.(directive) ?? []);
  }

  const known = new Map<string, readonly Demand[]>();
  return (type, field) => {
    const demands = known.get(`${type}.${field}`) ?? gather(type, field);
    known.set(`${type}.${field}`, demands);
    return demands;
  };
}
