import { concatAST, type DocumentNode, Kind, parse } from "graphql";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { problem } from "../../diagnostics/problem.js";
import type { Element, SchemaIndex } from "../sdl/schema-index.js";

/**
 * The composer predates the built-in `@oneOf`, and refuses it. A subgraph that defines the directive itself is left to
 * the composer, which drops it, so that the API is the one that Apollo's tools give.
 */
export interface OneOfShield {
  /** Fields that the merged type may not have. */
  readonly diagnostics: readonly Diagnostic[];
  /** Whether `hide` changes documents. */
  readonly isRaised: boolean;
  hide(document: DocumentNode): DocumentNode;
  /** Marks each type that any subgraph marks, since a value must suit all of them. */
  restore(supergraphSdl: string): string;
}

const DEFINITION = "directive @oneOf on INPUT_OBJECT";

function markOf({ node }: Element) {
  const isInput = node.kind === Kind.INPUT_OBJECT_TYPE_DEFINITION || node.kind === Kind.INPUT_OBJECT_TYPE_EXTENSION;
  return isInput ? node.directives?.find(({ name }) => name.value === "oneOf") : undefined;
}

/** Every definition or extension of an input type that applies `@oneOf`. */
export function markedOneOf(index: SchemaIndex): Element[] {
  return index.members().filter(markOf);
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

function withDefinition(document: DocumentNode): DocumentNode {
  return definesOneOf(document) ? document : concatAST([document, parse(DEFINITION, { noLocation: true })]);
}

function withOneOf(supergraphSdl: string, types: ReadonlySet<string>): string {
  const document = parse(supergraphSdl);
  let sdl = supergraphSdl;
  for (const node of document.definitions.toReversed()) {
    if (node.kind !== Kind.INPUT_OBJECT_TYPE_DEFINITION || !types.has(node.name.value) || !node.name.loc) continue;
    if (node.directives?.some(({ name }) => name.value === "oneOf")) continue;
    sdl = `${sdl.slice(0, node.name.loc.end)} @oneOf${sdl.slice(node.name.loc.end)}`;
  }
  return definesOneOf(document) ? sdl : `${sdl}\n\n${DEFINITION}`;
}

export function shieldOneOf(index: SchemaIndex): OneOfShield {
  const marked = markedOneOf(index).filter(({ subgraph }) => !index.in(subgraph, "@oneOf"));
  const types = new Set(marked.map(({ coordinate }) => coordinate));
  if (types.size === 0)
    return { diagnostics: [], isRaised: false, hide: (document) => document, restore: (sdl) => sdl };
  return {
    diagnostics: [...types].flatMap((type) => faultsOf(index, type)),
    isRaised: true,
    hide: withDefinition,
    restore: (sdl) => withOneOf(sdl, types),
  };
}
