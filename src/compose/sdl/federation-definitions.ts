import {
  type ASTNode,
  type DefinitionNode,
  type DirectiveDefinitionNode,
  type DocumentNode,
  isTypeDefinitionNode,
  isTypeExtensionNode,
  Kind,
} from "graphql";
import { federationDirectives, isFederationDirective, type Links, readLinks } from "./links.js";
import { partsOf } from "./parts.js";
import { rootRenames } from "./roots.js";

const builtInDirectives: ReadonlySet<string> = new Set([
  "skip",
  "include",
  "deprecated",
  "specifiedBy",
  "defer",
  "stream",
]);
const operationTypes: ReadonlySet<string> = new Set(["_Any", "_Entity", "_Service"]);
const operationFields: ReadonlySet<string> = new Set(["_entities", "_service"]);
const supportType = /^(_?FieldSet$|federation__|link__)/;
const executableLocation = /^(QUERY|MUTATION|SUBSCRIPTION|FIELD|FRAGMENT_\w+|INLINE_FRAGMENT|VARIABLE_DEFINITION)$/;

function namesIn(definitions: readonly DefinitionNode[]): { types: Set<string>; directives: Set<string> } {
  const types = new Set<string>();
  const directives = new Set<string>();
  const collect = (node: ASTNode): void => {
    if (node.kind === Kind.NAMED_TYPE) types.add(node.name.value);
    if ("directives" in node) for (const { name } of node.directives ?? []) directives.add(name.value);
    partsOf(node).forEach(collect);
  };
  definitions.forEach(collect);
  return { types, directives };
}

function isSupplied(definition: DirectiveDefinitionNode, links: Links, applied: ReadonlySet<string>): boolean {
  const name = definition.name.value;
  if (builtInDirectives.has(name)) return true;
  if (name === "link") return links.federation !== undefined || !applied.has(name);

  // Some servers print every directive of federation, whether or not the subgraph imports it.
  const isUnused = !applied.has(name) && !definition.locations.some(({ value }) => executableLocation.test(value));
  const meaning = links.meaningOf(name) ?? (isUnused && isFederationDirective(name) ? name : undefined);
  const known: readonly string[] | undefined = meaning && federationDirectives[meaning];
  return known !== undefined && (definition.arguments ?? []).every((argument) => known.includes(argument.name.value));
}

function withoutOperationFields(definition: DefinitionNode, roots: ReadonlyMap<string, string>): DefinitionNode {
  if (definition.kind !== Kind.OBJECT_TYPE_DEFINITION && definition.kind !== Kind.OBJECT_TYPE_EXTENSION)
    return definition;
  if ((roots.get(definition.name.value) ?? definition.name.value) !== "Query") return definition;
  return { ...definition, fields: (definition.fields ?? []).filter(({ name }) => !operationFields.has(name.value)) };
}

/**
 * Drops the definitions that the composer supplies itself. Code-first servers print them, each in a dialect of its
 * own, which the composer either refuses or leaks into the API.
 */
export function withoutFederationDefinitions(document: DocumentNode): DocumentNode {
  const links = readLinks(document);
  const roots = rootRenames(document);
  const applied = namesIn(document.definitions).directives;
  const supplied = new Set(
    document.definitions.filter((node) => node.kind === Kind.DIRECTIVE_DEFINITION && isSupplied(node, links, applied)),
  );
  const rest = document.definitions
    .filter((node) => !supplied.has(node))
    .map((node) => withoutOperationFields(node, roots));

  const usedBySupplied = namesIn([...supplied]).types;
  const usedByRest = namesIn(rest).types;
  const isSupport = (node: DefinitionNode): boolean => {
    if (!isTypeDefinitionNode(node) && !isTypeExtensionNode(node)) return false;
    const name = node.name.value;
    if (usedByRest.has(name)) return false;
    const isLeaf = node.kind === Kind.SCALAR_TYPE_DEFINITION || node.kind === Kind.ENUM_TYPE_DEFINITION;
    return operationTypes.has(name) || (isLeaf && (supportType.test(name) || usedBySupplied.has(name)));
  };
  return { kind: Kind.DOCUMENT, definitions: rest.filter((node) => !isSupport(node)) };
}
