import { type ConstValueNode, Kind } from "graphql";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { problem } from "../../diagnostics/problem.js";
import { argumentOf } from "../sdl/links.js";
import type { Element, SchemaIndex } from "../sdl/schema-index.js";
import { namedTypeOf } from "./subgraph-facts.js";

function nullSpecificationErrors(index: SchemaIndex, { node, coordinate, subgraph }: Element): Diagnostic[] {
  if (node.kind !== Kind.SCALAR_TYPE_DEFINITION && node.kind !== Kind.SCALAR_TYPE_EXTENSION) return [];
  return (node.directives ?? [])
    .filter((applied) => applied.name.value === "specifiedBy" && argumentOf(applied, "url") === null)
    .map((applied) =>
      problem("INVALID_GRAPHQL", `@specifiedBy on ${coordinate} in ${subgraph} has null for url.`, {
        coordinate,
        locations: [index.locate(applied) ?? []].flat(),
        help: "Give url a value, or remove the directive.",
      }),
    );
}

/** The input type of each object in a value. */
function objectTypesIn(index: SchemaIndex, value: ConstValueNode, type: string): string[] {
  if (value.kind === Kind.LIST) return value.values.flatMap((item) => objectTypesIn(index, item, type));
  if (value.kind !== Kind.OBJECT) return [];
  const inner = value.fields.flatMap((field) => {
    const node = index.all(`${type}.${field.name.value}`)[0]?.node;
    return node && "type" in node ? objectTypesIn(index, field.value, namedTypeOf(node.type)) : [];
  });
  return [type, ...inner];
}

/** The input types that the default of an input field holds. Merging keeps only a default that every subgraph gives. */
function typesInDefault(index: SchemaIndex, { node, coordinate, parent }: Element): string[] {
  if (node.kind !== Kind.INPUT_VALUE_DEFINITION || !node.defaultValue || !parent) return [];
  const types = objectTypesIn(index, node.defaultValue, namedTypeOf(node.type));
  const givesDefault = ({ subgraph }: Element) =>
    index.all(coordinate, subgraph).some((side) => "defaultValue" in side.node && side.node.defaultValue);
  return types.length > 0 && index.all(parent.coordinate).every(givesDefault) ? types : [];
}

/** graphql 16 reads an input type's defaults while it builds the type's fields, and so never ends on a cycle. */
function defaultCycleErrors(index: SchemaIndex, { node, coordinate: type, subgraph }: Element): Diagnostic[] {
  if (!node.kind.startsWith("InputObject") || index.all(type)[0]?.node !== node) return [];
  return index.members(type).flatMap((field) => {
    const reached = new Set(field.subgraph === subgraph ? typesInDefault(index, field) : []);
    for (const each of reached) {
      for (const next of index.members(each).flatMap((member) => typesInDefault(index, member))) reached.add(next);
    }
    if (!reached.has(type)) return [];
    const { coordinate } = field;
    const message = `The default of ${coordinate} leads back to ${type}, and no gateway can load such a schema.`;
    return problem("INVALID_GRAPHQL", message, {
      coordinate,
      locations: index.sides(coordinate).flatMap((side) => index.locate(side.node) ?? []),
      help: "Remove the default, and let the resolver supply the value.",
    });
  });
}

/** What the composer lets through, and the `graphql` package cannot build a schema from. */
export function unloadableErrors(index: SchemaIndex): Diagnostic[] {
  return index
    .members()
    .flatMap((type) => [...nullSpecificationErrors(index, type), ...defaultCycleErrors(index, type)]);
}
