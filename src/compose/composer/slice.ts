import { type DefinitionNode, Kind, parse } from "graphql";
import { rootRenames } from "../sdl/roots.js";
import { isType } from "./local-edit.js";
import { typesIn, wordsInDirectives } from "./mentions.js";
import type { ComposerInput } from "./run-composer.js";

export const ANCHOR_FIELD = "graphweldSliceAnchor";

/** A subgraph that stands for the rest of the graph in some root types. Its name sorts first, and so do its fields. */
export function anchorFor(roots: readonly string[]): ComposerInput {
  const sdl = [...new Set(["Query", ...roots])].map((root) => `type ${root} { ${ANCHOR_FIELD}: Int }`).join("\n");
  return { name: "0-graphweld-anchor", url: "", document: parse(sdl, { noLocation: true }) };
}

const isComposite = ({ kind }: DefinitionNode) => /^(Object|Interface|Union)Type/.test(kind);
const stub = (name: string): DefinitionNode => ({
  kind: Kind.SCALAR_TYPE_DEFINITION,
  name: { kind: Kind.NAME, value: name },
});

/** The types that must be whole for a definition to be valid: its interfaces and members, and those under a field set. */
function neededBy(node: DefinitionNode, mentioned: ReadonlySet<string>): string[] {
  if (!("fields" in node)) return typesIn(node);
  const selected = [...(node.fields ?? [])].filter(
    (field) => mentioned.has(field.name.value) || wordsInDirectives([field]).size > 0,
  );
  return [...("interfaces" in node ? (node.interfaces ?? []) : []), ...selected].flatMap(typesIn);
}

/** The types of one subgraph whose field sets may be all that keeps an `@external` field of `node` in use. */
function usersOfExternals(node: DefinitionNode, definitions: readonly DefinitionNode[]): DefinitionNode[] {
  const usedWithin = wordsInDirectives([node]);
  const external = [...(("fields" in node && node.fields) || [])]
    .filter(({ directives }) => directives?.some(({ name }) => name.value.endsWith("external")))
    .map(({ name }) => name.value)
    .filter((name) => !usedWithin.has(name));
  if (external.length === 0) return [];
  return definitions.filter(isType).filter((other) => {
    const words = wordsInDirectives([other]);
    return external.some((name) => words.has(name));
  });
}

/**
 * The subgraphs cut down to every definition of some types. Any other object, interface or union that these only
 * return becomes a scalar of its name, which prints the same.
 */
export function sliceOf(inputs: readonly ComposerInput[], touched: ReadonlySet<string>): ComposerInput[] {
  const sides = new Map<string, DefinitionNode[]>();
  const names = new Map<DefinitionNode, string>();
  for (const { document } of inputs) {
    const roots = rootRenames(document);
    for (const node of document.definitions.filter(isType)) {
      const name = roots.get(node.name.value) ?? node.name.value;
      names.set(node, name);
      if (!sides.get(name)?.push(node)) sides.set(name, [node]);
    }
  }
  const isValue = (name: string) => !sides.get(name)?.some(isComposite);
  const users = inputs.flatMap(({ document: { definitions } }) =>
    definitions
      .filter((node) => touched.has(names.get(node) ?? ""))
      .flatMap((node) => usersOfExternals(node, definitions)),
  );
  const centre = [...touched, ...users.flatMap((node) => names.get(node) ?? [])];
  const whole = new Set(centre);
  for (const name of whole) {
    const nodes = sides.get(name) ?? [];
    const mentioned = wordsInDirectives([...centre, name].flatMap((type) => sides.get(type) ?? []));
    for (const node of nodes) {
      for (const type of [...neededBy(node, mentioned), ...typesIn(node).filter(isValue)]) whole.add(type);
    }
  }

  return inputs.flatMap((input) => {
    const { definitions } = input.document;
    const kept = new Set(definitions.filter((node) => whole.has(names.get(node) ?? "")));
    // A subgraph that only shares scalars and inputs with the touched types has no say in their text.
    if (![...kept].some((node) => isComposite(node) || touched.has(names.get(node) ?? ""))) return [];
    return { ...input, document: { ...input.document, definitions: completed(definitions, kept) } };
  });
}

/** Adds a subgraph's links and directive definitions to some of its types, and whatever all these refer to. */
function completed(definitions: readonly DefinitionNode[], kept: Set<DefinitionNode>): DefinitionNode[] {
  const types = definitions.filter(isType);
  const stubs = new Set<string>();
  for (const node of definitions) if (node.kind === Kind.DIRECTIVE_DEFINITION) kept.add(node);
  const seen = new Set<string>();
  for (const node of kept) {
    for (const name of typesIn(node).filter((name) => !seen.has(name) && seen.add(name))) {
      for (const type of types.filter((type) => type.name.value === name && !kept.has(type))) {
        if (isComposite(type)) stubs.add(name);
        else kept.add(type);
      }
    }
  }
  const present = new Set(types.filter((type) => kept.has(type)).map(({ name }) => name.value));
  const sliced = definitions.flatMap((node): DefinitionNode[] => {
    if (node.kind !== Kind.SCHEMA_DEFINITION && node.kind !== Kind.SCHEMA_EXTENSION)
      return kept.has(node) ? [node] : [];
    const operationTypes = (node.operationTypes ?? []).filter(({ type }) => present.has(type.name.value));
    if (operationTypes.length > 0) return [{ ...node, operationTypes }];
    return node.directives?.length ? [{ kind: Kind.SCHEMA_EXTENSION, directives: node.directives }] : [];
  });
  return [...sliced, ...[...stubs].map(stub)];
}
