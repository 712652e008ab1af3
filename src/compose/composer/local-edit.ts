import {
  type ASTNode,
  type DefinitionNode,
  type DocumentNode,
  type FieldDefinitionNode,
  isTypeDefinitionNode,
  isTypeExtensionNode,
  Kind,
  type Location,
  print,
  specifiedScalarTypes,
  visit,
} from "graphql";
import { rootRenames } from "../sdl/roots.js";
import { typesIn, wordsInDirectives } from "./mentions.js";
import type { ComposerInput } from "./run-composer.js";

/** An edit to nothing but layout, descriptions within types, and scalar fields that no directive or interface names. */
export interface LocalEdit {
  /** The types whose text changed, as the supergraph names them. */
  readonly touched: ReadonlySet<string>;
  /** The subgraphs that hold them. */
  readonly editors: ReadonlySet<string>;
  /** Where a node of the earlier subgraphs is now. Nothing when it is not known to have survived. */
  follow(node: ASTNode): ASTNode | undefined;
}

const scalars: ReadonlySet<string> = new Set(specifiedScalarTypes.map(({ name }) => name));

export const isType = (node: DefinitionNode) => isTypeDefinitionNode(node) || isTypeExtensionNode(node);
export const isInterface = (node: DefinitionNode) =>
  node.kind === Kind.INTERFACE_TYPE_DEFINITION || node.kind === Kind.INTERFACE_TYPE_EXTENSION;

/** A document without what a local edit may change. */
function skeletonOf(document: DocumentNode, reserved: ReadonlySet<string>): DocumentNode {
  const isLoose = ({ name, type, directives = [], arguments: parameters = [] }: FieldDefinitionNode) =>
    scalars.has(typesIn(type).join()) && directives.length + parameters.length === 0 && !reserved.has(name.value);
  const definitions = document.definitions.map((definition) =>
    isType(definition)
      ? visit(definition, {
          StringValue: (_node, key) => (key === "description" ? null : undefined),
          FieldDefinition: (field) => (isLoose(field) ? null : undefined),
        })
      : definition,
  );
  return { ...document, definitions };
}

export const fieldsOf = (node: DefinitionNode) => ("fields" in node ? [...(node.fields ?? [])] : []);

function nodesOf(document: DocumentNode): ASTNode[] {
  const nodes: ASTNode[] = [];
  visit(document, { enter: (node) => void nodes.push(node) });
  return nodes;
}

/** The edit that leads from one list of subgraphs to another, if it is a local one. */
export function localEdit(before: readonly ComposerInput[], after: readonly ComposerInput[]): LocalEdit | undefined {
  if (before.length !== after.length) return undefined;
  const definitions = [...new Set([...before, ...after])].flatMap(({ document }) => document.definitions);
  const reserved = wordsInDirectives(definitions);
  // An interface object lends its fields to types that the edit does not touch.
  if (reserved.has("interfaceObject") || mentionsInterfaceObject(definitions)) return undefined;
  for (const { fields = [] } of definitions.filter(isInterface))
    for (const { name } of fields) reserved.add(name.value);

  const touched = new Set<string>();
  const editors = new Set<string>();
  const moved = new Map<Location | undefined, ASTNode | undefined>();
  for (const [position, now] of after.entries()) {
    const then = before[position];
    if (then === now) continue;
    if (then?.name !== now.name || then.url !== now.url) return undefined;
    const [oldSkeleton, newSkeleton] = [skeletonOf(then.document, reserved), skeletonOf(now.document, reserved)];
    if (print(oldSkeleton) !== print(newSkeleton)) return undefined;

    for (const { loc } of nodesOf(then.document)) moved.set(loc, undefined);
    const successors = nodesOf(newSkeleton);
    for (const [order, { loc }] of nodesOf(oldSkeleton).entries()) moved.set(loc, successors[order]);

    const roots = rootRenames(now.document);
    for (const [order, node] of now.document.definitions.entries()) {
      const earlier = then.document.definitions[order];
      if (!earlier || !isType(node)) continue;
      if (print(earlier) !== print(node)) {
        touched.add(roots.get(node.name.value) ?? node.name.value);
        editors.add(now.name);
      }
      const fields = new Map(fieldsOf(node).map((field) => [field.name.value, field]));
      for (const { loc, name } of fieldsOf(earlier)) moved.set(loc, fields.get(name.value));
    }
  }
  return {
    touched,
    editors,
    follow(node) {
      if (!node.loc || !moved.has(node.loc)) return node;
      const successor = moved.get(node.loc);
      return successor?.kind === node.kind ? successor : undefined;
    },
  };
}

function mentionsInterfaceObject(definitions: readonly DefinitionNode[]): boolean {
  return definitions
    .filter(isType)
    .some(({ directives }) => directives?.some(({ name }) => name.value.endsWith("interfaceObject")));
}
