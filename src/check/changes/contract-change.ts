import { isSameFilter } from "../../artifact/artifact.js";
import { argumentsOf } from "../../artifact/linked-features.js";
import { namedTypeOf } from "../../compose/conflicts/subgraph-facts.js";
import { applicationsOf, parentCoordinate, type SchemaIndex } from "../../compose/sdl/schema-index.js";
import type { Location } from "../../diagnostics/diagnostic.js";
import { listOf } from "../../diagnostics/wording.js";
import type { Graph } from "../graph.js";
import type { Change } from "./change.js";
import { currentFirst, type Focus, placesIn, type Sources, subgraphsWith } from "./places.js";

interface Cause {
  readonly because: string;
  readonly locations: readonly Location[];
}

function lineageOf(coordinate: string | undefined): string[] {
  return coordinate === undefined ? [] : [coordinate, ...lineageOf(parentCoordinate(coordinate))];
}

const tagged =
  (tag: string): Focus =>
  (element) =>
    applicationsOf(element, "tag").filter((applied) => argumentsOf(applied).name === tag);

/** The elements whose tags can show or hide one: itself, what holds it, its type, and what it holds. */
function suspectsFor({ coordinate, from, to }: Change, index: SchemaIndex): string[] {
  const members = index.members(coordinate);
  const types = [...index.all(coordinate), ...members].flatMap(({ node }) =>
    "type" in node ? namedTypeOf(node.type) : [],
  );
  const users = index.elements().filter(({ node }) => "type" in node && namedTypeOf(node.type) === coordinate);
  const related = [...users, ...members, ...types.flatMap((type) => index.members(type))];
  return [
    ...new Set(
      [...lineageOf(coordinate), from ?? to ?? [], ...types, ...related.map((each) => each.coordinate)].flat(),
    ),
  ];
}

/** For each element on both sides that gained or lost one of these tags, the places where it did. */
function movedTags(sources: Sources, tags: readonly string[]): Map<string, Cause> {
  const moved = new Map<string, Cause>();
  for (const coordinate of new Set(sources.after.elements().map((element) => element.coordinate))) {
    if (sources.before.all(coordinate).length === 0) continue;
    for (const tag of tags) {
      const has = (index: SchemaIndex, subgraph?: string) =>
        index.all(coordinate, subgraph).flatMap(tagged(tag)).length > 0;
      if (has(sources.before) === has(sources.after)) continue;
      const subgraphs = subgraphsWith(sources, coordinate).filter(
        (name) => has(sources.before, name) !== has(sources.after, name),
      );
      moved.set(coordinate, {
        because: `${coordinate} is ${has(sources.after) ? "now" : "no longer"} tagged ${tag} in ${listOf(subgraphs)}`,
        locations: subgraphs.flatMap((name) => placesIn(sources, name, coordinate, tagged(tag))),
      });
    }
  }
  return moved;
}

/** Names the contract in each change between two cuts, and traces it to the tag or the filter that moved. */
export function asContractChanges(changes: readonly Change[], base: Graph, head: Graph): Change[] {
  const [old, contract] = [base.artifact.contract, head.artifact.contract];
  if (!contract || changes.length === 0) return [...changes];
  const sources = { before: base.index, after: head.index };
  const moved = movedTags(sources, [...contract.include, ...contract.exclude]);
  const declaredAt = head.contracts.find(({ name }) => name === contract.name)?.declaredAt;
  const refiltered =
    old && isSameFilter(old, contract)
      ? undefined
      : { because: "the contract's filter changed", locations: declaredAt ? [declaredAt] : [] };

  function causeOf(change: Change): Cause | undefined {
    const isOnBothSides = [base, head].every(({ index }) => index.all(change.coordinate).length > 0);
    if (!isOnBothSides || !/(REMOVED|ADDED|EXPOSED|_UNION|_INTERFACE|_ENUM|_OBJECT)$/.test(change.code))
      return undefined;
    if (change.message.includes(", because ") || change.message.includes("deprecat")) return undefined;
    const suspects = moved.size > 0 ? suspectsFor(change, head.index) : [];
    return suspects.map((coordinate) => moved.get(coordinate)).find(Boolean) ?? refiltered;
  }

  // A cut marks with `@inaccessible` too, and only a subgraph's own mark is a protection that needs approval to lift.
  const isProtected = ({ coordinate }: Change) =>
    base.index.all(coordinate).some((element) => applicationsOf(element, "inaccessible").length > 0);
  return changes.map((found) => {
    const change: Change =
      found.code === "INACCESSIBLE_REMOVED" && !isProtected(found)
        ? { ...found, code: "CONTRACT_ELEMENT_EXPOSED", message: `${found.coordinate} is no longer hidden.` }
        : found;
    const cause = causeOf(change);
    const message = cause ? `${change.message.slice(0, -1)}, because ${cause.because}.` : change.message;
    return {
      ...change,
      contract: contract.name,
      message: `In contract ${contract.name}: ${message}`,
      locations: currentFirst([...(cause?.locations ?? []), ...change.locations]),
    };
  });
}
