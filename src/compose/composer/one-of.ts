import { type DocumentNode, Kind, parse, visit } from "graphql";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { problem } from "../../diagnostics/problem.js";
import type { Element, SchemaIndex } from "../sdl/schema-index.js";

/** The composer predates `@oneOf`: it refuses the directive, or drops it when a subgraph defines it. */
export interface OneOfShield {
  /** Fields that the merged type may not have. */
  readonly diagnostics: readonly Diagnostic[];
  hide(document: DocumentNode): DocumentNode;
  /** Marks each type that any subgraph marks, since a value must suit all of them. */
  restore(supergraphSdl: string): string;
}

const DEFINITION = "directive @oneOf on INPUT_OBJECT";

function markOf({ node }: Element) {
  const isInput = node.kind === Kind.INPUT_OBJECT_TYPE_DEFINITION || node.kind === Kind.INPUT_OBJECT_TYPE_EXTENSION;
  return isInput ? node.directives?.find(({ name }) => name.value === "oneOf") : undefined;
}

function faultsOf(index: SchemaIndex, type: string): Diagnostic[] {
  const marks = index.all(type).flatMap((element) => markOf(element) ?? []);
  return index.members(type).flatMap(({ node, coordinate, subgraph }) => {
    if (node.kind !== Kind.INPUT_VALUE_DEFINITION) return [];
    const fault = node.type.kind === Kind.NON_NULL_TYPE ? "is non-null" : node.defaultValue && "has a default";
    if (!fault) return [];
    return problem("ONE_OF_FIELD_INVALID", `${coordinate} ${fault} in ${subgraph}, but ${type} is @oneOf.`, {
      coordinate,
      locations: [node, ...marks].flatMap((side) => index.locate(side) ?? []),
      help: "Make the field nullable, without a default. Or remove @oneOf.",
    });
  });
}

const definesOneOf = ({ definitions }: DocumentNode) =>
  definitions.some((node) => node.kind === Kind.DIRECTIVE_DEFINITION && node.name.value === "oneOf");

/** Makes it a directive of the subgraph's own. A composed one would count as machinery, and be left out of the API. */
function asOwnDirective(document: DocumentNode): DocumentNode {
  const { definitions } = visit(document, {
    Directive: ({ name, arguments: [first] = [] }) =>
      name.value.endsWith("composeDirective") && first?.value.kind === Kind.STRING && first.value.value === "@oneOf"
        ? null
        : undefined,
  });
  const added = definesOneOf(document) ? [] : parse(DEFINITION, { noLocation: true }).definitions;
  return { kind: Kind.DOCUMENT, definitions: [...definitions, ...added] };
}

function withOneOf(supergraphSdl: string, types: ReadonlySet<string>): string {
  const { definitions } = parse(supergraphSdl);
  let sdl = supergraphSdl;
  for (const node of definitions.toReversed()) {
    if (node.kind !== Kind.INPUT_OBJECT_TYPE_DEFINITION || !types.has(node.name.value) || !node.name.loc) continue;
    sdl = `${sdl.slice(0, node.name.loc.end)} @oneOf${sdl.slice(node.name.loc.end)}`;
  }
  return `${sdl}\n\n${DEFINITION}`;
}

export function shieldOneOf(index: SchemaIndex): OneOfShield {
  const types = new Set(index.members().flatMap((element) => (markOf(element) ? [element.coordinate] : [])));
  if (types.size === 0) return { diagnostics: [], hide: (document) => document, restore: (sdl) => sdl };
  return {
    diagnostics: [...types].flatMap((type) => faultsOf(index, type)),
    hide: asOwnDirective,
    restore: (sdl) => withOneOf(sdl, types),
  };
}
