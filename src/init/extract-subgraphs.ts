import { type NamedSchemaElement, type Schema, type Subgraph, Supergraph } from "@apollo/federation-internals";
import { Kind, parse, print, visit } from "graphql";
import type { ArtifactSubgraph } from "../artifact/artifact.js";

const ACCESS = ["authenticated", "requiresScopes", "policy"];
const RESTORED = ["deprecated", "specifiedBy", "oneOf", "tag", "inaccessible", ...ACCESS];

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

/** Apollo extracts only what planning needs. Without the rest, hidden and protected fields would become public. */
function restoreDetails(subgraph: Subgraph, supergraph: Schema): void {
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
        copyDetails(merged, field, takesAccess);
        for (const argument of field.arguments()) copyDetails(merged?.argument(argument.name), argument, takesAccess);
      }
    }
  }
}

/** A field that another subgraph `@provides` must be shareable where it is resolved, which extraction forgets. */
function shareProvidedFields(subgraphs: readonly Subgraph[]): void {
  const fields = subgraphs.flatMap((subgraph) =>
    subgraph.schema
      .objectTypes()
      .flatMap((type) => type.fields().map((field) => ({ field, own: subgraph.metadata() }))),
  );
  const provided = new Set(
    fields.filter(({ field, own }) => own.isFieldPartiallyExternal(field)).map(({ field }) => field.coordinate),
  );
  for (const { field, own } of fields) {
    if (provided.has(field.coordinate) && !own.isFieldExternal(field) && !own.isFieldShareable(field))
      field.applyDirective(own.shareableDirective().name);
  }
}

/** Imports the access directives, because the supergraph takes a directive's name from the subgraphs. */
function sdlOf(subgraph: Subgraph): string {
  const text = subgraph.toString();
  const used = ACCESS.filter((name) => text.includes(`@federation__${name}`));
  const imports = used.map((name) => ({ kind: Kind.STRING, value: `@${name}` }));
  const document = visit(parse(text), {
    Directive: {
      leave(node) {
        const plain = used.find((name) => node.name.value === `federation__${name}`);
        if (plain) return { ...node, name: { ...node.name, value: plain } };
        if (node.name.value !== "link" || !print(node).includes("specs.apollo.dev/federation/")) return undefined;
        return visit(node, { ListValue: { leave: (list) => ({ ...list, values: [...list.values, ...imports] }) } });
      },
    },
  });
  return `${print(document)}\n`;
}

/** Rebuilds each subgraph's SDL from a supergraph that does not carry it. Throws when that is not a valid supergraph. */
export function extractSubgraphs(supergraphSdl: string): ArtifactSubgraph[] {
  const supergraph = Supergraph.build(supergraphSdl, { supportedFeatures: null });
  const subgraphs = supergraph.subgraphs().values();
  shareProvidedFields(subgraphs);
  for (const subgraph of subgraphs) restoreDetails(subgraph, supergraph.schema);
  return subgraphs.map((subgraph) => ({ name: subgraph.name, url: subgraph.url, sdl: sdlOf(subgraph) }));
}
