import {
  type ConstDirectiveNode,
  type EnumValueDefinitionNode,
  type FieldDefinitionNode,
  type InputValueDefinitionNode,
  Kind,
  type NamedTypeNode,
  type NameNode,
  specifiedScalarTypes,
  type TypeDefinitionNode,
  type TypeNode,
} from "graphql";
import type { ElementNode } from "./sdl/schema-index.js";

export type MemberNode = FieldDefinitionNode | InputValueDefinitionNode | EnumValueDefinitionNode;

export const builtInScalars: ReadonlySet<string> = new Set(specifiedScalarTypes.map(({ name }) => name));

export const nameNode = (value: string): NameNode => ({ kind: Kind.NAME, value });
export const typeNode = (name: string): NamedTypeNode => ({ kind: Kind.NAMED_TYPE, name: nameNode(name) });

/** `@name`, or `@name(fields: "…")`. */
export function directiveNode(name: string, fields?: string): ConstDirectiveNode {
  const directive = { kind: Kind.DIRECTIVE, name: nameNode(name) } as const;
  if (fields === undefined) return directive;
  const value = { kind: Kind.STRING, value: fields } as const;
  return { ...directive, arguments: [{ kind: Kind.ARGUMENT, name: nameNode("fields"), value }] };
}

export const nullable = (type: TypeNode): TypeNode => (type.kind === Kind.NON_NULL_TYPE ? type.type : type);

export function listDepth(type: TypeNode): number {
  return type.kind === Kind.NAMED_TYPE ? 0 : listDepth(type.type) + Number(type.kind === Kind.LIST_TYPE);
}

export function isRequired(node: ElementNode): boolean {
  return node.kind === Kind.INPUT_VALUE_DEFINITION && node.type.kind === Kind.NON_NULL_TYPE && !node.defaultValue;
}

/** The fields or values of a type, or the arguments of a field or directive. */
export function membersOf(node: ElementNode | undefined): readonly MemberNode[] {
  if (!node) return [];
  if ("fields" in node) return node.fields ?? [];
  if ("values" in node) return node.values ?? [];
  return "arguments" in node ? (node.arguments ?? []) : [];
}

export function outputFieldsOf(node: TypeDefinitionNode | undefined): FieldDefinitionNode[] {
  return membersOf(node).filter((member) => member.kind === Kind.FIELD_DEFINITION);
}

export function interfacesOf(node: ElementNode | undefined): string[] {
  return node && "interfaces" in node ? (node.interfaces ?? []).map(({ name }) => name.value) : [];
}

export function memberCoordinate(parent: string, name: string): string {
  return parent.includes(".") ? `${parent}(${name}:)` : `${parent}.${name}`;
}
