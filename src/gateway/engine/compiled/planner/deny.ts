import {
  type ASTNode,
  type GraphQLCompositeType,
  type GraphQLObjectType,
  type GraphQLSchema,
  getNamedType,
  isAbstractType,
  isCompositeType,
  isTypeSubTypeOf,
  TypeInfo,
  visit,
  visitWithTypeInfo,
} from "graphql";
import type { Right } from "../../../../artifact/access.js";
import { type AccessRules, meetsAll } from "./access-rules.js";
import { isField, objectTypesOf, type SelectedField, type Selections } from "./select.js";

/** The rights that can change what these definitions are given. No others are looked up, or set plans apart. */
export function rightsAtStake(definitions: Iterable<ASTNode>, api: GraphQLSchema, rules: AccessRules): Right[] {
  const typeInfo = new TypeInfo(api);
  const seen = new Set<string>();
  const rights = new Set<Right>();
  const visitor = visitWithTypeInfo(typeInfo, {
    Field({ name: { value: field } }) {
      const parent = typeInfo.getParentType();
      if (!parent || seen.has(`${parent.name}.${field}`)) return;
      seen.add(`${parent.name}.${field}`);
      for (const { name } of [parent, ...objectTypesOf(parent, api)])
        for (const right of rules(name, field).flat(2)) rights.add(right);
    },
  });
  for (const definition of definitions) visit(definition, visitor);
  return [...rights].sort();
}

/** Marks the fields that a client with these rights may not have. The planner never sees them. */
export function deny(
  root: Selections,
  rootType: GraphQLObjectType,
  api: GraphQLSchema,
  rules: AccessRules,
  rights: ReadonlySet<Right>,
): Selections {
  const allows = (type: GraphQLCompositeType, { definition }: SelectedField) =>
    meetsAll(rules(type.name, definition.name), rights);

  function judge(
    field: SelectedField,
    position: GraphQLCompositeType,
    types: readonly GraphQLObjectType[],
  ): Selections {
    const denied = { ...field, selections: undefined, isDenied: true };
    // The composer gives an interface's field the rules of all its implementations, and routers hold clients to them.
    const allowed =
      isAbstractType(position) && !allows(field.parent, field)
        ? undefined
        : types.filter((type) => allows(type, field));
    if (!allowed || (allowed.length === 0 && types.length > 0)) return [denied];

    const returned = getNamedType(field.definition.type);
    const kept =
      field.selections && isCompositeType(returned)
        ? { ...field, selections: walk(field.selections, returned, objectTypesOf(returned, api)) }
        : field;
    if (allowed.length === types.length) return [kept];
    return types.map((type) => ({
      condition: type,
      directives: [],
      selections: [allowed.includes(type) ? kept : denied],
    }));
  }

  function walk(
    selections: Selections,
    position: GraphQLCompositeType,
    types: readonly GraphQLObjectType[],
  ): Selections {
    return selections.flatMap((selected): Selections => {
      if (isField(selected)) return judge(selected, position, types);
      const within = types.filter((type) => isTypeSubTypeOf(api, type, selected.condition));
      return [{ ...selected, selections: walk(selected.selections, position, within) }];
    });
  }

  return walk(root, rootType, [rootType]);
}
