import { createHash } from "node:crypto";
import { type ConstDirectiveNode, type DocumentNode, isTypeDefinitionNode, isTypeExtensionNode, Kind } from "graphql";

interface Element {
  readonly directives?: readonly ConstDirectiveNode[] | undefined;
}

/** A directive's string or enum argument. */
export function argumentOf(directive: ConstDirectiveNode, name: string): string | undefined {
  const value = directive.arguments?.find((argument) => argument.name.value === name)?.value;
  return value?.kind === Kind.STRING || value?.kind === Kind.ENUM ? value.value : undefined;
}

const graphOf = (directive: ConstDirectiveNode) =>
  directive.name.value.includes("__") ? argumentOf(directive, "graph") : undefined;

/** An element that names no subgraph belongs to all those of its parent. */
function ownersOf({ directives = [] }: Element, inherited: readonly string[]): readonly string[] {
  const named = new Set(directives.flatMap((directive) => graphOf(directive) ?? []));
  return named.size > 0 ? [...named] : inherited;
}

/** These hold other elements, or say nothing about what a subgraph must answer. */
const skippedKeys = new Set(["description", "directives", "fields", "interfaces", "types"]);

/**
 * For SDL that comes without its subgraphs' own schemas: a hash of the part of the supergraph that each one serves,
 * keyed by its value in the enum of subgraphs.
 */
export function subgraphFingerprints({ definitions }: DocumentNode, graphs: readonly string[]): Map<string, string> {
  const hashes = new Map(graphs.map((graph) => [graph, createHash("sha256")]));
  const record = (element: Element, owners: readonly string[]) => {
    const shape = JSON.stringify(element, (key, value) => (skippedKeys.has(key) ? undefined : value));
    for (const graph of owners) {
      const joins = element.directives?.filter((directive) => graphOf(directive) === graph);
      hashes.get(graph)?.update(`${shape}${JSON.stringify(joins ?? [])}`);
    }
  };

  for (const type of definitions) {
    if (!isTypeDefinitionNode(type) && !isTypeExtensionNode(type)) continue;
    if (type.name.value.includes("__")) continue;
    const owners = ownersOf(type, graphs);
    record({ ...type, ...("values" in type && { values: undefined }) }, owners);
    const members = "fields" in type ? type.fields : "values" in type ? type.values : [];
    for (const member of members ?? []) record(member, ownersOf(member, owners));
  }
  return new Map([...hashes].map(([graph, hash]) => [graph, hash.digest("hex")]));
}
