import {
  type DirectiveNode,
  type FieldNode,
  type FragmentDefinitionNode,
  type GraphQLCompositeType,
  type GraphQLDirective,
  GraphQLError,
  type GraphQLField,
  GraphQLIncludeDirective,
  type GraphQLObjectType,
  type GraphQLSchema,
  GraphQLSkipDirective,
  getDirectiveValues,
  getNamedType,
  isAbstractType,
  isCompositeType,
  isUnionType,
  Kind,
  type NamedTypeNode,
  SchemaMetaFieldDef,
  type SelectionNode,
  type SelectionSetNode,
  TypeMetaFieldDef,
  TypeNameMetaFieldDef,
} from "graphql";
import { responseNameOf } from "../../fragments.js";
import type { Keys } from "./keys.js";
import { Refusal } from "./refusal.js";

/** Fragments that spread each other can stand for billions of fields, and the planner would write out each. */
const MAX_EXPANDED_FIELDS = 50_000;

/** The gateway acts on these itself, and no subgraph sees them. */
export const settledDirectives: ReadonlySet<string> = new Set(["skip", "include", "defer"]);

export interface SelectedField {
  /** Without `@skip` and `@include`. */
  readonly node: FieldNode;
  readonly name: string;
  readonly key: string;
  readonly parent: GraphQLCompositeType;
  readonly definition: GraphQLField<unknown, unknown>;
  /** Undefined for a leaf, and for introspection. */
  readonly selections: Selections | undefined;
  readonly isDenied?: boolean;
}

export interface SelectedFragment {
  readonly condition: GraphQLCompositeType;
  readonly directives: readonly DirectiveNode[];
  readonly selections: Selections;
  /** The client asks to have it later. */
  readonly defer?: { readonly label: string | undefined } | undefined;
  /** Its number, if it does come later. */
  readonly part?: number | undefined;
}

/** An operation's selections for one request: conditions are settled, and named fragments are shared inline ones. */
export type Selections = readonly (SelectedField | SelectedFragment)[];

export interface SelectContext {
  readonly api: GraphQLSchema;
  readonly fragments: ReadonlyMap<string, FragmentDefinitionNode>;
  readonly values: Readonly<Record<string, unknown>>;
  readonly keys: Keys;
  readonly maxNesting: number;
  readonly defers: boolean;
}

export const isField = (selected: Selections[number]): selected is SelectedField => "node" in selected;

export const isIntrospection = ({ node }: SelectedField): boolean => /^__(schema|type)$/.test(node.name.value);

export const objectTypesOf = (type: GraphQLCompositeType, api: GraphQLSchema): readonly GraphQLObjectType[] =>
  isAbstractType(type) ? api.getPossibleTypes(type) : [type];

function definitionOf(name: string, parent: GraphQLCompositeType): GraphQLField<unknown, unknown> | undefined {
  const meta = [TypeNameMetaFieldDef, SchemaMetaFieldDef, TypeMetaFieldDef].find((field) => field.name === name);
  return meta ?? (isUnionType(parent) ? undefined : parent.getFields()[name]);
}

function argumentsOf(
  directive: GraphQLDirective,
  node: SelectionNode,
  values: SelectContext["values"],
): Record<string, unknown> | undefined {
  try {
    return getDirectiveValues(directive, node, values);
  } catch (error) {
    // A variable with a default may be null, which a condition cannot.
    throw error instanceof GraphQLError ? new Refusal("BAD_USER_INPUT", [error]) : error;
  }
}

export function select(set: SelectionSetNode, root: GraphQLCompositeType, context: SelectContext): Selections {
  const { api, fragments, values, keys, maxNesting } = context;
  const expanded = new Map<SelectionSetNode, Selections>();
  const sizes = new Map<Selections | undefined, number>();
  const depths = new Map<Selections | undefined, number>();

  const isIncluded = (node: SelectionNode) =>
    argumentsOf(GraphQLSkipDirective, node, values)?.if !== true &&
    argumentsOf(GraphQLIncludeDirective, node, values)?.if !== false;
  const passedOn = (directives: readonly DirectiveNode[] = []) =>
    directives.filter(({ name }) => !settledDirectives.has(name.value));
  const deferDirective = context.defers ? api.getDirective("defer") : undefined;

  function deferOf(node: SelectionNode): SelectedFragment["defer"] {
    const given = deferDirective && argumentsOf(deferDirective, node, values);
    return given?.if ? { label: typeof given.label === "string" ? given.label : undefined } : undefined;
  }

  function field(written: FieldNode, parent: GraphQLCompositeType): SelectedField[] {
    const node = { ...written, directives: passedOn(written.directives) };
    const definition = definitionOf(node.name.value, parent);
    if (!definition) return [];
    const type = getNamedType(definition.type);
    const isMeta = node.name.value.startsWith("__");
    const selections =
      node.selectionSet && !isMeta && isCompositeType(type) ? selectAll(node.selectionSet, type) : undefined;
    const key = isMeta ? node.name.value : keys.keyOf(node);
    return [{ node, name: responseNameOf(node), key, parent, definition, selections }];
  }

  function fragment(
    {
      typeCondition,
      selectionSet,
    }: { readonly typeCondition?: NamedTypeNode | undefined; readonly selectionSet: SelectionSetNode },
    use: SelectionNode,
    parent: GraphQLCompositeType,
  ): SelectedFragment[] {
    const condition = typeCondition ? api.getType(typeCondition.name.value) : parent;
    const selections = isCompositeType(condition) ? selectAll(selectionSet, condition) : [];
    // A spread is sent as an inline fragment, so only directives that may stand on one go with it.
    const kept = passedOn(use.directives).filter(({ name }) =>
      api.getDirective(name.value)?.locations.some((place) => place === "INLINE_FRAGMENT"),
    );
    return isCompositeType(condition) && selections.length > 0
      ? [{ condition, directives: kept, selections, defer: deferOf(use) }]
      : [];
  }

  function selectAll(selectionSet: SelectionSetNode, parent: GraphQLCompositeType): Selections {
    const known = expanded.get(selectionSet);
    if (known) return known;
    const spread = new Set<string>();
    const selections = selectionSet.selections.filter(isIncluded).flatMap((node): Selections => {
      if (node.kind === Kind.FIELD) return field(node, parent);
      if (node.kind === Kind.INLINE_FRAGMENT) return fragment(node, node, parent);
      const definition = spread.has(node.name.value) ? undefined : fragments.get(node.name.value);
      if (!deferOf(node)) spread.add(node.name.value);
      return definition ? fragment(definition, node, parent) : [];
    });
    const size = selections.reduce(
      (sum, selected) => sum + Number(isField(selected)) + (sizes.get(selected.selections) ?? 0),
      0,
    );
    if (size > MAX_EXPANDED_FIELDS) {
      throw new Refusal(
        "OPERATION_TOO_LARGE",
        `With its fragments written out, the operation has over ${MAX_EXPANDED_FIELDS} fields.`,
      );
    }
    const depth =
      selections.reduce((deepest, selected) => Math.max(deepest, depths.get(selected.selections) ?? 0), 0) + 1;
    if (depth > maxNesting) {
      throw new Refusal(
        "MAX_RECURSION_LIMIT",
        `With its fragments written out, the operation nests over ${maxNesting} deep (limits.max_nesting).`,
      );
    }
    depths.set(selections, depth);
    sizes.set(selections, size);
    expanded.set(selectionSet, selections);
    return selections;
  }

  return selectAll(set, root);
}
