import type { ASTNode } from "graphql";
import { type Element, parentCoordinate, type SchemaIndex } from "../../compose/sdl/schema-index.js";
import type { Location } from "../../diagnostics/diagnostic.js";

/** The SDL of the two graphs that are compared. */
export interface Sources {
  readonly before: SchemaIndex;
  readonly after: SchemaIndex;
}

/** Picks, from one subgraph's definitions and extensions of an element, the nodes that a change is about. */
export type Focus = (element: Element) => readonly ASTNode[];

export function subgraphsWith({ before, after }: Sources, coordinate: string): string[] {
  return [...new Set([...after.all(coordinate), ...before.all(coordinate)].map(({ subgraph }) => subgraph))];
}

function nearest(index: SchemaIndex, subgraph: string, coordinate: string | undefined): Element | undefined {
  if (coordinate === undefined) return undefined;
  return index.in(subgraph, coordinate) ?? nearest(index, subgraph, parentCoordinate(coordinate));
}

function focused(index: SchemaIndex, subgraph: string, coordinate: string, focus?: Focus): readonly ASTNode[] {
  return focus ? index.all(coordinate, subgraph).flatMap(focus) : [index.in(subgraph, coordinate)?.node ?? []].flat();
}

/** Where a subgraph starts now, or else where it is declared. */
function startOf(index: SchemaIndex, subgraph: string): Location | undefined {
  const parsed = index.subgraphs.find(({ name }) => name === subgraph);
  const first = parsed?.document.definitions[0];
  return (first && index.locate(first)) ?? parsed?.declaredAt;
}

/**
 * Where one subgraph caused a change: at the nodes themselves if it has them. If it lost them, at what held them, and
 * then at the lost nodes in the old graph, when that has files to point into.
 */
export function placesIn({ before, after }: Sources, subgraph: string, coordinate: string, focus?: Focus): Location[] {
  const present = focused(after, subgraph, coordinate, focus).flatMap((node) => after.locate(node) ?? []);
  if (present.length > 0) return present;

  const lost = focused(before, subgraph, coordinate, focus).flatMap((node) => before.locate(node, "was here") ?? []);
  const holder = nearest(after, subgraph, coordinate);
  const current = holder ? after.locate(holder.node) : undefined;
  const inFiles = lost.filter(({ revision }) => revision?.kind !== "artifact");
  if (current) return [current, ...inFiles];
  return inFiles.length > 0 ? inFiles : [startOf(after, subgraph) ?? [], lost].flat();
}

/** Places that exist now come first, because tools open the first. */
export function currentFirst(locations: readonly Location[]): Location[] {
  const unique = new Map(
    locations.map((place) => [JSON.stringify([place.file, place.line, place.column, place.revision]), place]),
  );
  return [...unique.values()].sort((a, b) => Number(a.revision !== undefined) - Number(b.revision !== undefined));
}
