import {
  type ArgumentNode,
  type FieldNode,
  type GraphQLNamedType,
  type GraphQLOutputType,
  type GraphQLSchema,
  getNamedType,
  isInterfaceType,
  isObjectType,
  Kind,
  type ObjectFieldNode,
  SchemaMetaFieldDef,
  type SelectionSetNode,
  TypeMetaFieldDef,
  type ValueNode,
} from "graphql";
import { type Fragments, responseNameOf } from "../fragments.js";

type Parent = GraphQLNamedType | null | undefined;

/** A field as it stands at one place in the text. */
export interface WrittenField {
  readonly id: number;
  readonly node: FieldNode;
  readonly parent: Parent;
  /** Undefined for `__typename`, which graphql-js lets share a name with a field of any type. */
  readonly type: GraphQLOutputType | undefined;
  /** Equal for equal arguments, in whatever order. */
  readonly argumentsId: number;
}

/** Fields with one response name. */
export type FieldGroup = readonly [WrittenField, ...WrittenField[]];

function textOfPairs(pairs: readonly (ArgumentNode | ObjectFieldNode)[]): string {
  return `{${pairs.map(({ name, value }) => `${name.value}:${textOf(value)}`).sort()}}`;
}

function textOf(node: ValueNode): string {
  if (node.kind === Kind.OBJECT) return textOfPairs(node.fields);
  if (node.kind === Kind.LIST) return `[${node.values.map(textOf)}]`;
  if (node.kind === Kind.VARIABLE) return `$${node.name.value}`;
  if (node.kind === Kind.STRING) return `${node.block ? '""' : ""}${JSON.stringify(node.value)}`;
  return node.kind === Kind.NULL ? "null" : `${node.value}`;
}

function typeOf({ name }: FieldNode, parent: Parent): GraphQLOutputType | undefined {
  const own = isObjectType(parent) || isInterfaceType(parent) ? parent.getFields()[name.value] : undefined;
  return (own ?? [SchemaMetaFieldDef, TypeMetaFieldDef].find((field) => field.name === name.value))?.type;
}

/** Groups the fields of one document by the place that they take in the response. */
export class FieldGroups {
  /** How many selections it has read, repeats included. */
  steps = 0;
  readonly #schema: GraphQLSchema;
  readonly #fragments: Fragments;
  readonly #fields = new Map<FieldNode, WrittenField>();
  readonly #argumentIds = new Map<string, number>();

  constructor(schema: GraphQLSchema, fragments: Fragments) {
    this.#schema = schema;
    this.#fragments = fragments;
  }

  /** Of these selection sets together, each with its type. */
  of(given: Iterable<readonly [SelectionSetNode, Parent]>): FieldGroup[] {
    const groups = new Map<string, [WrittenField, ...WrittenField[]]>();
    const sets = new Map(given);
    for (const [{ selections }, parent] of sets) {
      this.steps += selections.length;
      for (const node of selections) {
        if (node.kind === Kind.FIELD) {
          const field = this.#fields.get(node) ?? this.#describe(node, parent);
          if (!groups.get(responseNameOf(node))?.push(field)) groups.set(responseNameOf(node), [field]);
          continue;
        }
        const fragment = node.kind === Kind.INLINE_FRAGMENT ? node : this.#fragments.get(node.name.value);
        const condition = fragment?.typeCondition?.name.value;
        if (fragment) sets.set(fragment.selectionSet, condition ? this.#schema.getType(condition) : parent);
      }
    }
    return [...groups.values()];
  }

  under(fields: readonly WrittenField[]): FieldGroup[] {
    return this.of(
      fields.flatMap(({ node, type }) => (node.selectionSet ? [[node.selectionSet, getNamedType(type)] as const] : [])),
    );
  }

  #describe(node: FieldNode, parent: Parent): WrittenField {
    const text = textOfPairs(node.arguments ?? []);
    const argumentsId = this.#argumentIds.get(text) ?? this.#argumentIds.size;
    this.#argumentIds.set(text, argumentsId);
    const field = { id: this.#fields.size, node, parent, type: typeOf(node, parent), argumentsId };
    this.#fields.set(node, field);
    return field;
  }
}
