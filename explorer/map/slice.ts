import type { SubgraphStatus } from "../../src/dev/observer.js";
import type { Entity, GraphMap } from "../../src/dev/page/state.js";

/** A subgraph and an entity may have the same name. */
export interface MapNode {
  readonly kind: "subgraph" | "entity";
  readonly name: string;
}

/** A part of the graph. */
export interface Slice {
  readonly subgraphs: readonly string[];
  readonly entities: readonly Entity[];
}

export type Statuses = ReadonlyMap<string, SubgraphStatus>;

export const isNode = (node: MapNode | undefined, kind: MapNode["kind"], name: string) =>
  node?.kind === kind && node.name === name;

const isIn = ({ parts }: Entity, subgraphs: ReadonlySet<string>) =>
  parts.some(({ subgraph }) => subgraphs.has(subgraph));

/** What has the text in its name. A state's name also finds the subgraphs in that state. */
export function search(graph: GraphMap, statuses: Statuses, text: string): Slice {
  const wanted = text.trim().toLowerCase();
  const matches = (name: string) => name.toLowerCase().includes(wanted);
  return {
    subgraphs: graph.subgraphs.filter((name) => matches(name) || statuses.get(name)?.state === wanted),
    entities: graph.entities.filter(({ name }) => matches(name)),
  };
}

/** `found` with its neighbours: the entities of its subgraphs, and the subgraphs that all those entities join. */
export function surroundingsOf(graph: GraphMap, found: Slice): Slice {
  const subgraphs = new Set(found.subgraphs);
  const named = new Set(found.entities);
  const entities = graph.entities.filter((entity) => named.has(entity) || isIn(entity, subgraphs));
  const joined = new Set(entities.flatMap(({ parts }) => parts.map(({ subgraph }) => subgraph)));
  return { subgraphs: graph.subgraphs.filter((name) => subgraphs.has(name) || joined.has(name)), entities };
}

/** Empty when a reload has taken the node away. */
export function sliceOf(graph: GraphMap, node: MapNode): Slice {
  return {
    subgraphs: graph.subgraphs.filter((name) => isNode(node, "subgraph", name)),
    entities: graph.entities.filter(({ name }) => isNode(node, "entity", name)),
  };
}

export const isEmpty = ({ subgraphs, entities }: Slice) => subgraphs.length + entities.length === 0;
