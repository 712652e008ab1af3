import { type Subgraph, Subgraphs } from "@apollo/federation-internals";

export function subgraphsOf(list: readonly Subgraph[]): Subgraphs {
  const subgraphs = new Subgraphs();
  for (const subgraph of list) subgraphs.add(subgraph);
  return subgraphs;
}

/**
 * Merging asks for the list of all subgraphs several times for each field, and `Subgraphs` builds it anew each time.
 * These give the same one again, so no subgraph may be added to them.
 */
export function listedOnce(subgraphs: Subgraphs): Subgraphs {
  const list = subgraphs.values();
  return Object.assign(subgraphsOf(list), { values: () => list });
}
