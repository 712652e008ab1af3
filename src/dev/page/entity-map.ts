import {
  type ConstDirectiveNode,
  type FieldDefinitionNode,
  type InterfaceTypeDefinitionNode,
  Kind,
  type ObjectTypeDefinitionNode,
  parse,
} from "graphql";
import type { Artifact } from "../../artifact/artifact.js";
import { sortedBy } from "../../diagnostics/order.js";
import { argumentOf } from "../../gateway/supergraph/join.js";
import { outlineOf } from "../../gateway/supergraph/outline.js";
import type { EntityPart, GraphMap } from "./state.js";

type TypeWithFields = ObjectTypeDefinitionNode | InterfaceTypeDefinitionNode;

/** A supergraph may give the join specification another prefix. */
const joinsOf = ({ directives = [] }: TypeWithFields | FieldDefinitionNode, kind: "type" | "field") =>
  directives.filter(({ name }) => name.value.endsWith(`__${kind}`));

function flagOf(directive: ConstDirectiveNode, name: string): boolean | undefined {
  const value = directive.arguments?.find((argument) => argument.name.value === name)?.value;
  return value?.kind === Kind.BOOLEAN ? value.value : undefined;
}

/** A field without a join is in every subgraph that has its type. */
function isResolvedBy(field: FieldDefinitionNode, graph: string): boolean {
  const joins = joinsOf(field, "field");
  const resolves = (join: ConstDirectiveNode) =>
    argumentOf(join, "graph") === graph && !flagOf(join, "external") && !flagOf(join, "usedOverridden");
  return joins.length === 0 || joins.some(resolves);
}

function partsOf(type: TypeWithFields, names: ReadonlyMap<string, string>): EntityPart[] {
  const joins = joinsOf(type, "type");
  if (!joins.some((join) => argumentOf(join, "key"))) return [];
  return [...new Set(joins.flatMap((join) => argumentOf(join, "graph") ?? []))].map((graph) => {
    const keyed = joins.filter((join) => argumentOf(join, "graph") === graph && argumentOf(join, "key"));
    return {
      subgraph: names.get(graph) ?? graph,
      keys: keyed.flatMap((join) => argumentOf(join, "key") ?? []),
      resolvable: keyed.some((join) => flagOf(join, "resolvable") !== false),
      fields: (type.fields ?? []).filter((field) => isResolvedBy(field, graph)).map(({ name }) => name.value),
    };
  });
}

/** The subgraphs, and every type that has a key in one of them. */
export function mapOf({ version, supergraphSdl }: Artifact): GraphMap {
  const document = parse(supergraphSdl, { noLocation: true });
  const names = new Map(outlineOf(document).subgraphs.map(({ graph, name }) => [graph, name]));
  const entities = document.definitions
    .filter((node) => node.kind === Kind.OBJECT_TYPE_DEFINITION || node.kind === Kind.INTERFACE_TYPE_DEFINITION)
    .map((type) => ({ name: type.name.value, parts: sortedBy(partsOf(type, names), ({ subgraph }) => subgraph) }))
    .filter(({ parts }) => parts.length > 0);
  return {
    version,
    subgraphs: sortedBy([...names.values()], (name) => name),
    entities: sortedBy(entities, ({ name }) => name).toSorted((a, b) => b.parts.length - a.parts.length),
  };
}
