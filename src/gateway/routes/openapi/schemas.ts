import {
  type FieldNode,
  type GraphQLNamedType,
  type GraphQLSchema,
  type GraphQLType,
  getNamedType,
  isAbstractType,
  isEnumType,
  isInputObjectType,
  isInterfaceType,
  isLeafType,
  isListType,
  isNonNullType,
  isObjectType,
  isRequiredInputField,
  Kind,
  type SelectionSetNode,
  TypeNameMetaFieldDef,
} from "graphql";
import { append } from "../../../diagnostics/append.js";
import { type Fragments, responseNameOf } from "../../engine/fragments.js";
import type { JsonObject } from "../../json.js";

const builtInScalars: ReadonlyMap<string, JsonObject> = new Map([
  ["Int", { type: "integer", format: "int32" }],
  ["Float", { type: "number" }],
  ["String", { type: "string" }],
  ["Boolean", { type: "boolean" }],
  ["ID", { type: "string" }],
]);

/** A selection, the type that it is made on, and whether a response may lack it. */
export interface Selected<Node = SelectionSetNode> {
  readonly node: Node;
  readonly on: GraphQLNamedType | null | undefined;
  readonly isOptional: boolean;
}

function orNull(schema: JsonObject): JsonObject {
  if (typeof schema.type === "string") return { ...schema, type: [schema.type, "null"] };
  return "$ref" in schema ? { anyOf: [schema, { type: "null" }] } : schema;
}

function wrapped(type: GraphQLType, core: JsonObject): JsonObject {
  const inner = isNonNullType(type) ? type.ofType : type;
  const schema = isListType(inner) ? { type: "array", items: wrapped(inner.ofType, core) } : core;
  return isNonNullType(type) ? schema : orNull(schema);
}

export function objectSchema(properties: readonly (readonly [string, JsonObject])[], required: readonly string[]) {
  return { type: "object", properties: Object.fromEntries(properties), ...(required.length > 0 && { required }) };
}

function definitionOf({ node, on }: Selected<FieldNode>) {
  if (node.name.value === "__typename") return { type: TypeNameMetaFieldDef.type, description: undefined };
  return isObjectType(on) || isInterfaceType(on) ? on.getFields()[node.name.value] : undefined;
}

/** Writes JSON Schemas, and collects the enums and input objects that they refer to. */
export class JsonSchemas {
  readonly components = new Map<string, JsonObject>();
  readonly #schema: GraphQLSchema;

  constructor(schema: GraphQLSchema) {
    this.#schema = schema;
  }

  ofInput(type: GraphQLType): JsonObject {
    return wrapped(type, this.#named(getNamedType(type)));
  }

  /** One object for all of an abstract type's members, so that nested unions cannot multiply. */
  ofSelections(selections: readonly Selected[], fragments: Fragments): JsonObject {
    const byName = new Map<string, Selected<FieldNode>[]>();
    for (const field of selections.flatMap((selection) => this.#fieldsIn(selection, fragments))) {
      const name = responseNameOf(field.node);
      append(byName, name, field);
    }
    const required = [...byName].filter(([, fields]) => fields.some(({ isOptional }) => !isOptional));
    return objectSchema(
      [...byName].map(([name, fields]) => [name, this.#ofField(fields, fragments)]),
      required.map(([name]) => name),
    );
  }

  #ofField(fields: readonly Selected<FieldNode>[], fragments: Fragments): JsonObject {
    const definition = fields[0] && definitionOf(fields[0]);
    if (!definition) return {};
    const below = fields.flatMap((field) => {
      const { selectionSet: node } = field.node;
      const isOptional = field.isOptional && fields.length > 1;
      return node ? [{ node, on: getNamedType(definitionOf(field)?.type), isOptional }] : [];
    });
    const named = getNamedType(definition.type);
    const core = isLeafType(named) ? this.#named(named) : this.ofSelections(below, fragments);
    return { ...wrapped(definition.type, core), description: definition.description ?? undefined };
  }

  #fieldsIn(
    { node: { selections }, on, isOptional: inherited }: Selected,
    fragments: Fragments,
  ): Selected<FieldNode>[] {
    return selections.flatMap((node) => {
      const isOptional = inherited || (node.directives ?? []).some(({ name }) => /^(skip|include)$/.test(name.value));
      if (node.kind === Kind.FIELD) return [{ node, on, isOptional }];
      const fragment = node.kind === Kind.INLINE_FRAGMENT ? node : fragments.get(node.name.value);
      if (!fragment) return [];
      const type = fragment.typeCondition ? this.#schema.getType(fragment.typeCondition.name.value) : on;
      const narrows = type !== on && isAbstractType(on);
      return this.#fieldsIn({ node: fragment.selectionSet, on: type, isOptional: isOptional || narrows }, fragments);
    });
  }

  #named(type: GraphQLNamedType): JsonObject {
    const { name } = type;
    if (!isEnumType(type) && !isInputObjectType(type)) return builtInScalars.get(name) ?? { title: name };
    if (!this.components.has(name)) {
      // Taken before its fields are written, as they may lead back to it.
      this.components.set(name, {});
      const fields = isEnumType(type) ? [] : Object.values(type.getFields());
      const schema = isEnumType(type)
        ? { type: "string", enum: type.getValues().map((value) => value.name) }
        : objectSchema(
            fields.map((field) => [
              field.name,
              { ...this.ofInput(field.type), description: field.description ?? undefined },
            ]),
            fields.filter(isRequiredInputField).map((field) => field.name),
          );
      this.components.set(name, { ...schema, description: type.description ?? undefined });
    }
    return { $ref: `#/components/schemas/${name}` };
  }
}
