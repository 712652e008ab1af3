import { type ASTNode, type GraphQLSchema, isObjectType, Kind, print } from "graphql";
import { namedTypeOf } from "../../../compose/conflicts/subgraph-facts.js";
import {
  applicationsOf,
  type Element,
  ownerName,
  parentCoordinate,
  type SchemaIndex,
} from "../../../compose/sdl/schema-index.js";
import type { Location } from "../../../diagnostics/diagnostic.js";
import { listOf } from "../../../diagnostics/wording.js";
import type { Change } from "../change.js";
import { currentFirst, type Focus, placesIn, type Sources, subgraphsWith } from "../places.js";
import type { ApiChange, Aspect } from "./elements.js";

/** The subgraphs that a change comes from, and how, when that is indirect. */
interface Cause {
  readonly locations: readonly Location[];
  readonly because?: string;
}

const directivesOf = ({ node }: Element) => (node.kind === Kind.DIRECTIVE_DEFINITION ? [] : (node.directives ?? []));
const printDirectives = (element: Element, names: RegExp) =>
  directivesOf(element)
    .flatMap((directive) => (names.test(directive.name.value) ? [print(directive)] : []))
    .join();

/** What one definition says about an aspect. A subgraph is a cause when this differs between the two graphs. */
const traits: Readonly<Partial<Record<Aspect, (element: Element) => string>>> = {
  kind: ({ node }) => node.kind.replace(/(Definition|Extension)$/, ""),
  type: ({ node }) => ("type" in node ? print(node.type) : ""),
  default: ({ node }) => ("defaultValue" in node && node.defaultValue ? print(node.defaultValue) : ""),
  description: ({ node }) => ("description" in node && node.description?.value) || "",
  deprecation: (element) => printDirectives(element, /^deprecated$/),
  definition: (element) =>
    element.node.kind === Kind.DIRECTIVE_DEFINITION
      ? `${element.node.repeatable} ${element.node.locations.map(({ value }) => value).sort()}`
      : printDirectives(element, /^(oneOf|specifiedBy)$/),
};

const hiding: Focus = (element) => applicationsOf(element, "inaccessible");

function changedIn(sources: Sources, coordinate: string, state: (elements: readonly Element[]) => unknown): string[] {
  return subgraphsWith(sources, coordinate).filter(
    (name) => state(sources.before.all(coordinate, name)) !== state(sources.after.all(coordinate, name)),
  );
}

function at(sources: Sources, subgraphs: readonly string[], coordinate: string, focus?: Focus): Location[] {
  return subgraphs.flatMap((subgraph) => placesIn(sources, subgraph, coordinate, focus));
}

function traceHiding(sources: Sources, coordinate: string): Cause | undefined {
  const isHidden = (elements: readonly Element[]) => elements.flatMap(hiding).length > 0;
  const hiddenNow = isHidden(sources.after.all(coordinate));
  // An element that is deleted together with its mark was never in the API, so only a mark that moved matters.
  if (hiddenNow === isHidden(sources.before.all(coordinate))) return undefined;
  const subgraphs = changedIn(sources, coordinate, isHidden);
  const because = `${coordinate} is ${hiddenNow ? "now" : "no longer"} @inaccessible in ${listOf(subgraphs)}`;
  return { locations: at(sources, subgraphs, coordinate, hiding), because };
}

/** The subgraphs that have the parent of an argument, input field or enum value, but not the member. */
function lacking(index: SchemaIndex, coordinate: string): string[] {
  const isMergedByIntersection = index
    .all(coordinate)
    .some(({ node }) => node.kind === Kind.INPUT_VALUE_DEFINITION || node.kind === Kind.ENUM_VALUE_DEFINITION);
  const holders = isMergedByIntersection ? index.sides(parentCoordinate(coordinate) ?? "") : [];
  return holders.map(({ subgraph }) => subgraph).filter((subgraph) => !index.in(subgraph, coordinate));
}

/** An enum keeps all its values or only the common ones, depending on whether it is an output or an input. */
function changedUsesOf(sources: Sources, type: string): Location[] {
  const usesIn = (index: SchemaIndex) =>
    index.elements().filter(({ node }) => "type" in node && namedTypeOf(node.type) === type);
  const [before, after] = [usesIn(sources.before), usesIn(sources.after)];
  const without = (uses: Element[], others: Element[]) =>
    uses.filter(
      (use) => !others.some(({ subgraph, coordinate }) => subgraph === use.subgraph && coordinate === use.coordinate),
    );
  return [...without(after, before), ...without(before, after)].flatMap(({ subgraph, coordinate }) =>
    placesIn(sources, subgraph, coordinate),
  );
}

function traceIntersection(sources: Sources, coordinate: string, aspect: Aspect): Cause | undefined {
  const [without, whole] = aspect === "removed" ? [sources.after, sources.before] : [sources.before, sources.after];
  const blockers = lacking(without, coordinate);
  const changed = blockers.filter((subgraph) => !lacking(whole, coordinate).includes(subgraph));
  if (blockers.length === 0) return undefined;
  const uses = changed.length > 0 ? [] : changedUsesOf(sources, ownerName(coordinate));
  return {
    locations: [...uses, ...at(sources, changed.length > 0 ? changed : blockers, coordinate)],
    ...(aspect === "removed" && {
      because: `an input keeps only what every subgraph has, and it is missing in ${listOf(blockers)}`,
    }),
  };
}

function tracePresence(sources: Sources, coordinate: string, aspect: Aspect): Cause {
  const subgraphs = changedIn(sources, coordinate, ({ length }) => length > 0);
  return (
    traceHiding(sources, coordinate) ??
    traceIntersection(sources, coordinate, aspect) ?? { locations: at(sources, subgraphs, coordinate) }
  );
}

function traceMembership(sources: Sources, { coordinate, from, to }: ApiChange): Cause {
  const member = from ?? to ?? "";
  const mention: Focus = ({ node }) => {
    const listed = "types" in node ? node.types : "interfaces" in node ? node.interfaces : [];
    return (listed ?? []).filter(({ name }) => name.value === member);
  };
  const subgraphs = changedIn(sources, coordinate, (elements) => elements.flatMap(mention).length > 0);
  const direct = { locations: at(sources, subgraphs, coordinate, mention) };
  return subgraphs.length > 0 ? direct : (traceHiding(sources, member) ?? traceHiding(sources, coordinate) ?? direct);
}

function traceTrait(sources: Sources, coordinate: string, { aspect, from }: ApiChange): Cause {
  const trait = traits[aspect] ?? (() => "");
  const state = (elements: readonly Element[]) => [...new Set(elements.map(trait))].join("");
  const changed = changedIn(sources, coordinate, state);
  // A subgraph that only joins in with the old value did not bring the new one.
  const causes = changed.filter((subgraph) => state(sources.after.all(coordinate, subgraph)) !== from);
  const subgraphs = causes.length > 0 ? causes : changed;
  const unchanged = sources.after.sides(coordinate).filter(({ subgraph }) => !changed.includes(subgraph));
  const speaking: Focus = (element): ASTNode[] => (trait(element) ? [element.node] : []);
  return {
    locations: at(sources, subgraphs, coordinate, speaking),
    ...(aspect === "type" &&
      unchanged.length > 0 &&
      subgraphs.length > 0 && { because: `it changed in ${listOf(subgraphs)}` }),
  };
}

/** A field that an `@interfaceObject` adds reaches every implementation, and is written under the interface's name. */
function originsOf(coordinate: string, schemas: readonly GraphQLSchema[]): string[] {
  const owner = ownerName(coordinate);
  const types = schemas.map((schema) => schema.getType(owner)).filter(isObjectType);
  const interfaces = owner === coordinate ? [] : types.flatMap((type) => type.getInterfaces());
  return [coordinate, ...interfaces.map(({ name }) => name + coordinate.slice(owner.length))];
}

function causeOf(sources: Sources, change: ApiChange, schemas: readonly GraphQLSchema[]): Cause {
  const { aspect, coordinate } = change;
  for (const origin of originsOf(coordinate, schemas)) {
    const cause =
      aspect === "added" || aspect === "removed"
        ? tracePresence(sources, origin, aspect)
        : aspect === "membership"
          ? traceMembership(sources, change)
          : traceTrait(sources, origin, change);
    if (cause.locations.length > 0) return cause;
  }
  return { locations: at(sources, subgraphsWith(sources, coordinate), coordinate) };
}

/** Finds the subgraphs, files and lines that brought a change to the API. */
export function trace(change: ApiChange, sources: Sources, schemas: readonly GraphQLSchema[]): Change {
  const { aspect: _aspect, ...rest } = change;
  const { locations, because } = causeOf(sources, change, schemas);
  const message = because ? `${change.message.slice(0, -1)}, because ${because}.` : change.message;
  return { ...rest, message, locations: currentFirst(locations) };
}
