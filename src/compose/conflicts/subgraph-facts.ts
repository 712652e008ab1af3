import { FieldDefinition, isCompositeType } from "@apollo/federation-internals";
import { type ConstDirectiveNode, Kind, print, type TypeNode } from "graphql";
import { listOf } from "../../diagnostics/wording.js";
import { argumentOf, type FederationDirective } from "../sdl/links.js";
import { applicationsOf, type Element, type SchemaIndex } from "../sdl/schema-index.js";
import type { Conflict } from "./conflict.js";

export type FieldRole = "absent" | "external" | "shareable" | "exclusive";

/** How merging saw a field, or an argument's field. Rewriting Federation 1 changes what its author wrote. */
export function roleOf({ merged }: Conflict, element: Element): FieldRole {
  const field = element.parent?.node.kind === Kind.FIELD_DEFINITION ? element.parent : element;
  if (field.node.kind !== Kind.FIELD_DEFINITION) return "exclusive";
  const subgraph = merged.find(({ name }) => name === field.subgraph);
  const type = subgraph?.schema.type(field.parent?.coordinate ?? "");
  const definition = type && isCompositeType(type) ? type.field(field.node.name.value) : undefined;
  if (!subgraph || !(definition instanceof FieldDefinition)) return "absent";
  if (subgraph.metadata().isFieldExternal(definition)) return "external";
  return subgraph.metadata().isFieldShareable(definition) ? "shareable" : "exclusive";
}

/** The sides that give a field or argument its value, as opposed to only referring to it. */
export function resolvingSides(conflict: Conflict, coordinate = conflict.coordinate): Element[] {
  return conflict.index.sides(coordinate).filter((side) => !["absent", "external"].includes(roleOf(conflict, side)));
}

export interface Key {
  readonly node: ConstDirectiveNode;
  readonly fields: string;
  readonly resolvable: boolean;
}

export function fieldSetOf(directive: ConstDirectiveNode): string {
  return [argumentOf(directive, "fields")].flat().join(" ").replace(/\s+/g, " ").trim();
}

export function keysOf(index: SchemaIndex, type: string, subgraph?: string): Key[] {
  return index
    .all(type, subgraph)
    .flatMap((element) => applicationsOf(element, "key"))
    .map((node) => ({ node, fields: fieldSetOf(node), resolvable: argumentOf(node, "resolvable") !== false }));
}

export function namedTypeOf(type: TypeNode): string {
  return type.kind === Kind.NAMED_TYPE ? type.name.value : namedTypeOf(type.type);
}

/** The coordinates that a field set selects on a type, nested ones included. */
export function selectedCoordinates(index: SchemaIndex, type: string, fieldSet: string): string[] {
  const parents = [type];
  const coordinates: string[] = [];
  let next = type;
  const bare = fieldSet.replace(/"(\\.|[^"\\])*"/g, "").replace(/\([^)]*\)/g, "");
  for (const [token, condition] of bare.matchAll(/\.\.\.\s*on\s+(\w+)|[{}]|\w+/g)) {
    if (token === "{") parents.push(next);
    else if (token === "}") parents.pop();
    else if (condition) next = condition;
    else {
      const coordinate = `${parents.at(-1)}.${token}`;
      const node = index.all(coordinate)[0]?.node;
      if (node?.kind === Kind.FIELD_DEFINITION) next = namedTypeOf(node.type);
      coordinates.push(coordinate);
    }
  }
  return coordinates;
}

export function typeTextOf({ node }: Element): string {
  return "type" in node ? print(node.type) : "";
}

/** `products and orders`. */
export function subgraphsOf(elements: readonly Element[], conjunction: "and" | "or" = "and"): string {
  return listOf([...new Set(elements.map(({ subgraph }) => subgraph))], conjunction);
}

/** A reminder for the subgraphs that must import a directive before they can follow a suggestion. */
export function importReminder(elements: readonly Element[], directive: FederationDirective): string {
  const lacking = elements.filter(({ links }) => links.federation && !links.imports(directive));
  return lacking.length > 0 ? ` Add "@${directive}" to the @link import list in ${subgraphsOf(lacking)} too.` : "";
}
