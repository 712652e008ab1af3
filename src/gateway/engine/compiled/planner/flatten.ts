import {
  type DirectiveNode,
  type GraphQLCompositeType,
  type GraphQLObjectType,
  type GraphQLSchema,
  isTypeSubTypeOf,
} from "graphql";
import { isField, objectTypesOf, type SelectedField, type Selections } from "./select.js";

export interface PlacedField {
  readonly field: SelectedField;
  /** One fragment for each of these types selects it. Undefined when it needs none. */
  readonly conditions: readonly GraphQLCompositeType[] | undefined;
  /** Those of the fragments that it stood in. */
  readonly directives: readonly DirectiveNode[];
}

/**
 * The fields of one position, each under at most one type condition. The planner fails on some fragments within
 * fragments, such as an interface inside a union that a subgraph lacks, and this form means the same.
 */
export function flatten(root: Selections, position: GraphQLCompositeType, api: GraphQLSchema): PlacedField[] {
  const all = objectTypesOf(position, api);
  const within = (types: readonly GraphQLObjectType[], condition: GraphQLCompositeType) =>
    types.filter((type) => isTypeSubTypeOf(api, type, condition));

  function conditionsOf({ parent }: SelectedField, types: readonly GraphQLObjectType[]): PlacedField["conditions"] {
    if (types.length === all.length && isTypeSubTypeOf(api, position, parent)) return undefined;
    return types.length > 1 && types.length === within(all, parent).length ? [parent] : types;
  }

  function walk(
    selections: Selections,
    types: readonly GraphQLObjectType[],
    directives: readonly DirectiveNode[],
  ): PlacedField[] {
    return selections.flatMap((selected) => {
      if (isField(selected)) return [{ field: selected, conditions: conditionsOf(selected, types), directives }];
      return walk(selected.selections, within(types, selected.condition), [...directives, ...selected.directives]);
    });
  }
  return walk(root, all, []);
}

/** Whether every type at a position is asked the same, so that it does not matter which one an object has. */
export function isUniform(selections: Selections, position: GraphQLCompositeType, api: GraphQLSchema): boolean {
  return selections.every((selected) =>
    isField(selected)
      ? selected.key !== "__typename"
      : isTypeSubTypeOf(api, position, selected.condition) && isUniform(selected.selections, position, api),
  );
}
