import { type NamedSchemaElement, type Schema, type Subgraph, Supergraph } from "@apollo/federation-internals";
import { parse } from "graphql";
import { accessSpecifications } from "../artifact/access.js";
import type { ArtifactSubgraph } from "../artifact/artifact.js";
import { shieldLargeIntegers } from "../compose/composer/large-integers.js";
import { printSubgraph } from "./print-subgraph.js";

const ACCESS: readonly string[] = accessSpecifications;
const RESTORED = ["deprecated", "specifiedBy", "tag", "inaccessible", ...ACCESS];

// biome-ignore lint/suspicious/noExplicitAny: Apollo's own name for any element of a schema.
type Element = NamedSchemaElement<any, any, any>;

function copyDetails(original: Element | undefined, target: Element, takesAccess: boolean): void {
  if (!original) return;
  if (original.description) target.description = original.description;
  const schema = target.schema();
  const present = new Set(target.appliedDirectives.map(({ name }) => name));
  for (const directive of original.appliedDirectives) {
    const name = original.schema().coreFeatures?.sourceFeature(directive)?.nameInFeature ?? directive.name;
    if (!RESTORED.includes(name) || (ACCESS.includes(name) && !takesAccess)) continue;
    const definition = schema.directive(`federation__${name}`) ?? schema.directive(name);
    if (definition && !present.has(definition.name)) target.applyDirective(definition.name, directive.arguments());
  }
}

function hasInterfaceField({ schema }: Subgraph, typeName: string, fieldName: string): boolean {
  const type = schema.type(typeName);
  return type?.kind === "InterfaceType" && type.field(fieldName) !== undefined;
}

/** Apollo extracts only what planning needs. Without the rest, hidden and protected fields would become public. */
function restoreDetails(subgraph: Subgraph, supergraph: Schema, all: readonly Subgraph[]): void {
  const { description } = supergraph.schemaDefinition;
  if (description) subgraph.schema.schemaDefinition.description = description;
  for (const type of subgraph.schema.types()) {
    const original = supergraph.type(type.name);
    if (!original || subgraph.schema.coreFeatures?.sourceFeature(type)) continue;
    // Composition derives an interface's access rules from its implementations.
    const takesAccess = original.kind !== "InterfaceType";
    copyDetails(original, type, takesAccess);
    if (type.kind === "EnumType" && original.kind === "EnumType") {
      for (const value of type.values) copyDetails(original.value(value.name), value, takesAccess);
    } else if (type.kind === "InputObjectType" && original.kind === "InputObjectType") {
      for (const field of type.fields()) copyDetails(original.field(field.name), field, takesAccess);
    } else if (
      (type.kind === "ObjectType" || type.kind === "InterfaceType") &&
      (original.kind === "ObjectType" || original.kind === "InterfaceType")
    ) {
      for (const field of type.fields()) {
        if (subgraph.metadata().isFieldExternal(field)) continue;
        const merged = original.field(field.name);
        // No implementation carries the rules of a field that only an `@interfaceObject` adds.
        copyDetails(merged, field, takesAccess || !all.some((each) => hasInterfaceField(each, type.name, field.name)));
        for (const argument of field.arguments()) copyDetails(merged?.argument(argument.name), argument, takesAccess);
      }
    }
  }
}

/**
 * Extraction forgets to make a field shareable when another subgraph `@provides` it, or when both an
 * `@interfaceObject` and an implementation resolve it.
 */
function shareFields(subgraphs: readonly Subgraph[], supergraph: Schema): void {
  const fields = subgraphs.flatMap((subgraph) =>
    subgraph.schema
      .objectTypes()
      .flatMap((type) => type.fields().map((field) => ({ field, own: subgraph.metadata() }))),
  );
  const resolved = fields.filter(({ field, own }) => !own.isFieldExternal(field));
  const coordinates = new Set(resolved.map(({ field }) => field.coordinate));
  const shared = new Set(
    fields.filter(({ field, own }) => own.isFieldPartiallyExternal(field)).map(({ field }) => field.coordinate),
  );
  for (const { field } of resolved) {
    const type = supergraph.type(field.parent.name);
    if (type?.kind !== "InterfaceType") continue;
    for (const { name } of type.possibleRuntimeTypes()) {
      if (coordinates.has(`${name}.${field.name}`)) shared.add(`${name}.${field.name}`).add(field.coordinate);
    }
  }
  for (const { field, own } of resolved) {
    if (shared.has(field.coordinate) && !own.isFieldShareable(field))
      field.applyDirective(own.shareableDirective().name);
  }
}

/** Rebuilds each subgraph's SDL from a supergraph that does not carry it. Throws when that is not a valid supergraph. */
export function extractSubgraphs(supergraphSdl: string): ArtifactSubgraph[] {
  const integers = shieldLargeIntegers([supergraphSdl]);
  const supergraph = Supergraph.build(integers.hide(parse(supergraphSdl)), { supportedFeatures: null });
  const subgraphs = supergraph.subgraphs().values();
  shareFields(subgraphs, supergraph.schema);
  for (const subgraph of subgraphs) restoreDetails(subgraph, supergraph.schema, subgraphs);
  return subgraphs.map((subgraph) => ({
    name: subgraph.name,
    url: subgraph.url,
    sdl: integers.restore(printSubgraph(subgraph, supergraph.schema)),
  }));
}
