import { type DocumentNode, isTypeDefinitionNode, Kind } from "graphql";
import { argumentsOf } from "../../../../artifact/linked-features.js";
import { append } from "../../../../diagnostics/append.js";
import { joinDirectives } from "./joins.js";
import type { ReservedNames } from "./keys.js";

/** What the supergraph's `@join` directives say that the planner's output leaves out. */
export interface FederationIndex extends ReservedNames {
  /** Field sets, by `subgraph Type`. */
  readonly keys: ReadonlyMap<string, readonly string[]>;
  /** A field set, by `subgraph Type.field`. */
  readonly requires: ReadonlyMap<string, string>;
  /** The labels of `@override`, by the name of a field that has them. */
  readonly labels: ReadonlyMap<string, readonly string[]>;
  readonly interfaceObjects: ReadonlySet<string>;
}

export function indexFederation(supergraph: DocumentNode): FederationIndex {
  const { isJoinGraph, isJoinType, isJoinField } = joinDirectives(supergraph);
  const types = supergraph.definitions.filter(isTypeDefinitionNode);
  const subgraphs = new Map(
    types
      .flatMap((type) => (type.kind === Kind.ENUM_TYPE_DEFINITION ? (type.values ?? []) : []))
      .flatMap(({ name, directives = [] }) =>
        directives.filter(isJoinGraph).map((graph): [unknown, unknown] => [name.value, argumentsOf(graph).name]),
      ),
  );

  const keys = new Map<string, string[]>();
  const requires = new Map<string, string>();
  const labels = new Map<string, string[]>();
  const interfaceObjects = new Set<string>();
  const contexts: string[] = [];
  for (const type of types) {
    const typeName = type.name.value;
    for (const { graph, key, isInterfaceObject } of (type.directives ?? []).filter(isJoinType).map(argumentsOf)) {
      if (typeof key === "string") append(keys, `${subgraphs.get(graph)} ${typeName}`, key);
      if (isInterfaceObject) interfaceObjects.add(typeName);
    }
    for (const { name, directives = [] } of ("fields" in type && type.fields) || []) {
      for (const join of directives.filter(isJoinField).map(argumentsOf)) {
        if (typeof join.requires === "string")
          requires.set(`${subgraphs.get(join.graph)} ${typeName}.${name.value}`, join.requires);
        if (typeof join.overrideLabel === "string") append(labels, name.value, join.overrideLabel);
        if (Array.isArray(join.contextArguments))
          contexts.push(...join.contextArguments.map(({ selection }) => String(selection)));
      }
    }
  }
  const fieldSets = [...[...keys.values()].flat(), ...requires.values(), ...contexts];
  return {
    keys,
    requires,
    labels,
    interfaceObjects,
    inFieldSets: new Set(fieldSets.join(" ").match(/\w+/g)),
    calledInContexts: new Set(contexts.join(" ").match(/\w+(?=\s*\()/g)),
  };
}
