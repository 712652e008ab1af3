import {
  type DocumentNode,
  type GraphQLSchema,
  type GraphQLType,
  getNamedType,
  isEnumType,
  isInputObjectType,
  TypeInfo,
  visit,
  visitWithTypeInfo,
} from "graphql";
import { ownerName, parentCoordinate } from "../../compose/sdl/schema-index.js";
import type { Change } from "../changes/change.js";

/** The coordinates that an operation relies on. */
export type Usage = ReadonlySet<string>;

export function usageOf(document: DocumentNode, schema: GraphQLSchema): Usage {
  const used = new Set<string>();
  const whole = new Set<string>();
  const info = new TypeInfo(schema);

  function use(type: GraphQLType | null | undefined, member?: string): void {
    const named = getNamedType(type);
    if (named) used.add(named.name);
    if (named && member) used.add(`${named.name}.${member}`);
  }
  /** What a variable holds, or which enum value comes back, is known only at run time. */
  function useWhole(type: GraphQLType | null | undefined): void {
    const named = getNamedType(type);
    if (!named || whole.has(named.name)) return;
    whole.add(named.name);
    use(named);
    for (const { name } of isEnumType(named) ? named.getValues() : []) use(named, name);
    for (const field of isInputObjectType(named) ? Object.values(named.getFields()) : []) {
      use(named, field.name);
      useWhole(field.type);
    }
  }

  visit(
    document,
    visitWithTypeInfo(info, {
      OperationDefinition: () => use(info.getType()),
      FragmentDefinition: () => use(info.getType()),
      InlineFragment: () => use(info.getType()),
      VariableDefinition: () => useWhole(info.getInputType()),
      Variable: () => useWhole(info.getInputType()),
      Field({ name }) {
        use(info.getParentType(), name.value);
        useWhole(info.getType());
      },
      Directive: ({ name }) => void used.add(`@${name.value}`),
      Argument({ name }) {
        const directive = info.getDirective();
        const owner = directive ? `@${directive.name}` : `${info.getParentType()?.name}.${info.getFieldDef()?.name}`;
        used.add(`${owner}(${name.value}:)`);
        use(info.getInputType());
      },
      ObjectField({ name }) {
        use(info.getParentInputType(), name.value);
        use(info.getInputType());
      },
      EnumValue: ({ value }) => use(info.getInputType(), value),
    }),
  );
  return used;
}

export function affects({ code, coordinate, from = "", to = "" }: Change, usage: Usage): boolean {
  if (code === "TYPE_REMOVED_FROM_UNION" || code === "TYPE_REMOVED_FROM_INTERFACE") {
    return usage.has(coordinate) && usage.has(from);
  }
  if (code === "TYPE_ADDED_TO_INTERFACE") return usage.has(to);
  // These also reach an operation that leaves the element out.
  const reachesParent =
    /^REQUIRED_|DEFAULT_VALUE|^VALUE_ADDED/.test(code) ||
    (/^(ARG|FIELD_ON_INPUT_OBJECT)_CHANGED/.test(code) && to.endsWith("!"));
  return usage.has(coordinate) || (reachesParent && usage.has(parentCoordinate(coordinate) ?? ""));
}

/** Wider than `affects`: a lost member can leave two abstract types with nothing in common, without being named. */
export function touches({ coordinate, from = "" }: Change, usage: Usage): boolean {
  return usage.has(ownerName(coordinate)) || usage.has(from);
}
