import {
  baseType,
  isCompositeType,
  isNonNullType,
  possibleRuntimeTypes,
  type Schema,
} from "@apollo/federation-internals";
import type { FetchNode, QueryPlanFieldNode, QueryPlanSelectionNode } from "@apollo/query-planner";
import type { Input, NestedInputs, Representation } from "../plan.js";
import type { PlanningGraph } from "./graph.js";

/** Says whether the input at a path of keys, on an entity of the given type, is needed. */
export type InputFilter = (type: string, path: readonly string[]) => boolean;

/** The `__typename`s that a type condition admits. An interface's own name comes from an `@interfaceObject`. */
function typenamesOf(schema: Schema, condition: string): string[] {
  const type = schema.type(condition);
  return [
    ...new Set([
      condition,
      ...(type && isCompositeType(type) ? possibleRuntimeTypes(type).map(({ name }) => name) : []),
    ]),
  ];
}

function fieldsFor(schema: Schema, type: string, selections: readonly QueryPlanSelectionNode[]): QueryPlanFieldNode[] {
  return selections.flatMap((selection) => {
    if (selection.kind === "Field") return [selection];
    const applies = !selection.typeCondition || typenamesOf(schema, selection.typeCondition).includes(type);
    return applies ? fieldsFor(schema, type, selection.selections) : [];
  });
}

function inputsOf(
  graph: PlanningGraph,
  typeName: string,
  selections: readonly QueryPlanSelectionNode[],
  isNeeded: (path: readonly string[]) => boolean,
): Input[] {
  const { schema, calls } = graph;
  const parent = schema.type(typeName);
  const fields = fieldsFor(schema, typeName, selections);
  return [...new Set(fields.map(({ name }) => name))]
    .filter((key) => key === "__typename" || isNeeded([key]))
    .map((key) => {
      const type = parent && isCompositeType(parent) ? parent.field(key)?.type : undefined;
      const inner = fields.flatMap((field) => (field.name === key ? (field.selections ?? []) : []));
      const nestedFor = (name: string) => inputsOf(graph, name, inner, (path) => isNeeded([key, ...path]));
      const [own = "", ...possible] = type && inner.length > 0 ? typenamesOf(schema, baseType(type).name) : [];
      const nested: NestedInputs | undefined = own
        ? { otherwise: nestedFor(own), byType: new Map(possible.map((name) => [name, nestedFor(name)])) }
        : undefined;
      return {
        key,
        label: `${JSON.stringify(calls.get(key)?.name.value ?? key)}:`,
        nonNull: type !== undefined && isNonNullType(type),
        nested,
      };
    });
}

/** How to represent each type of entity that a selection with these type conditions applies to. */
export function representationsOf(
  graph: PlanningGraph,
  { requires = [], inputRewrites = [] }: FetchNode,
  conditions: readonly string[],
  isNeeded: InputFilter,
): Map<string, Representation> {
  const admits = (condition: string, type: string) => typenamesOf(graph.schema, condition).includes(type);
  const types = requires.flatMap((input) =>
    input.kind === "InlineFragment" && input.typeCondition ? typenamesOf(graph.schema, input.typeCondition) : [],
  );
  const representations = new Map<string, Representation>();
  for (const type of new Set(types)) {
    // A subgraph that knows the entity only by an interface must be sent that interface's name.
    const interfaces = inputRewrites.flatMap((rewrite) =>
      rewrite.kind === "ValueSetter" && admits(rewrite.path[0]?.replace("... on ", "") ?? "", type)
        ? [String(rewrite.setValueTo)]
        : [],
    );
    const sentAs = interfaces.find((name) => conditions.includes(name)) ?? interfaces[0] ?? type;
    if (!conditions.some((condition) => admits(condition, sentAs) || admits(sentAs, condition))) continue;
    const inputs = inputsOf(graph, type, requires, (path) => isNeeded(sentAs, path)).filter(
      ({ key }) => key !== "__typename",
    );
    representations.set(type, { opening: `{"__typename":${JSON.stringify(sentAs)}`, inputs });
  }
  return representations;
}
