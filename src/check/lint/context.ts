import { type ASTNode, isTypeExtensionNode, Kind, specifiedDirectives } from "graphql";
import { keysOf } from "../../compose/conflicts/subgraph-facts.js";
import { isFederationDirective } from "../../compose/sdl/links.js";
import { applicationsOf, type Element, type SchemaIndex } from "../../compose/sdl/schema-index.js";
import type { Location } from "../../diagnostics/diagnostic.js";
import { type FederationFacts, federationFactsOf } from "../changes/federation/facts.js";
import type { Graph } from "../graph.js";
import { Subtypes } from "./subtypes.js";

export interface LintContext extends Graph {
  readonly facts: FederationFacts;
  readonly subtypes: Subtypes;
  /** What the subgraphs' authors wrote: every element but federation's own definitions. */
  readonly elements: readonly Element[];
}

const builtIn = new Set([...specifiedDirectives.map(({ name }) => name), "link", "core", "defer", "stream", "oneOf"]);

/** Composition has dropped federation's types in every dialect, so the supergraph tells which are left. */
function isAuthored(element: Element, facts: FederationFacts): boolean {
  const { coordinate, node, parent, links } = element;
  if (parent) return coordinate !== "Query._entities" && coordinate !== "Query._service" && isAuthored(parent, facts);
  if (node.kind !== Kind.DIRECTIVE_DEFINITION) return facts.coordinates.has(coordinate);
  const name = node.name.value;
  const namespace = /^(.+?)__/.exec(name)?.[1];
  const isLinked = namespace !== undefined && (namespace === "federation" || links.all.length > 0);
  return !builtIn.has(name) && !isFederationDirective(name) && !links.meaningOf(name) && !isLinked;
}

export function contextOf(graph: Graph): LintContext {
  const facts = federationFactsOf(graph.supergraph);
  const elements = graph.index.elements().filter((element) => isAuthored(element, facts));
  return { ...graph, facts, elements, subtypes: new Subtypes(elements) };
}

function isExternal(element: Element): boolean {
  return applicationsOf(element, "external").length > 0 || (element.parent !== undefined && isExternal(element.parent));
}

/** Whether a subgraph has an entity only to point at it. */
export function isStub(index: SchemaIndex, type: string, subgraph: string): boolean {
  const keys = keysOf(index, type, subgraph);
  return keys.length > 0 && keys.every(({ resolvable }) => !resolvable);
}

function onlyRefers(index: SchemaIndex, element: Element): boolean {
  const { node, parent, coordinate, subgraph } = element;
  if (!parent && (isTypeExtensionNode(node) || applicationsOf(element, "extends").length > 0)) return true;
  return parent ? isExternal(element) : isStub(index, coordinate, subgraph);
}

/** One element for each subgraph that defines a coordinate, leaving out those that only refer to another's. */
export function definitionsOf(index: SchemaIndex, coordinate: string): Element[] {
  const sides = index.sides(coordinate);
  const defining = sides.filter((side) => !onlyRefers(index, side));
  return defining.length > 0 ? defining : sides;
}

export function placeOf(index: SchemaIndex, node: ASTNode, label?: string): Location[] {
  const location = index.locate(node, label);
  return location ? [location] : [];
}

/** The part of a remark that blames one subgraph's element. */
export function atElement(index: SchemaIndex, { coordinate, subgraph, node }: Element, place: ASTNode = node) {
  return { coordinate, subgraphs: [subgraph], locations: placeOf(index, place) };
}

/** The part of a remark about an element of the API, which any subgraph that defines it could put right. */
export function atCoordinate(index: SchemaIndex, coordinate: string) {
  const locations = definitionsOf(index, coordinate).flatMap(({ node }) => placeOf(index, node));
  return { coordinate, subgraphs: [], locations };
}

export function deprecationOf({ node }: Element) {
  return "directives" in node ? node.directives?.find(({ name }) => name.value === "deprecated") : undefined;
}
