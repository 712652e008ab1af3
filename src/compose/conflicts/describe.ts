import type { Subgraph } from "@apollo/federation-internals";
import { codeRegistry } from "../../diagnostics/codes/index.js";
import type { Diagnostic, Location } from "../../diagnostics/diagnostic.js";
import type { Finding } from "../composer/run-composer.js";
import { parentCoordinate, type SchemaIndex } from "../sdl/schema-index.js";
import type { Conflict, Side } from "./conflict.js";
import { explainers } from "./explainers/index.js";

const subgraphMention = /subgraphs? ((?:"[^"]*"(?:, | and )?)+)/gi;

function quotedIn(text: string): string[] {
  return [...text.matchAll(/"([^"]*)"/g)].map(([, quoted = ""]) => quoted);
}

/** Errors carry no coordinate, but their messages open with it, and their nodes lie inside it. */
function coordinateOf(finding: Finding, index: SchemaIndex): string {
  if (finding.coordinate) return finding.coordinate;
  const enclosing = finding.nodes.map((node) => index.enclosing(node)).find(Boolean)?.coordinate;
  const bare = finding.message.replace(subgraphMention, "");
  const named = [...quotedIn(bare), ...(bare.match(/\b\w+\.\w+(\(\w+:\))?/g) ?? [])].find(
    (text) => index.all(text).length > 0,
  );
  return (finding.subgraph === undefined ? (named ?? enclosing) : (enclosing ?? named)) ?? "";
}

export function conflictOf(finding: Finding, index: SchemaIndex, merged: readonly Subgraph[]): Conflict {
  return { ...finding, coordinate: coordinateOf(finding, index), index, merged };
}

/** The composer's own nodes, and the element in each subgraph that its message names without giving one. */
function defaultSides({ nodes, message, subgraph, coordinate, index }: Conflict): Side[] {
  const located = new Set(nodes.map((node) => index.locate(node)?.subgraph));
  const mentioned = [...message.matchAll(subgraphMention)].flatMap(([, names = ""]) => quotedIn(names));
  const missed = [...(subgraph === undefined ? [] : [subgraph]), ...mentioned].filter((name) => !located.has(name));
  const standIn = (name: string) => index.in(name, coordinate) ?? index.in(name, parentCoordinate(coordinate) ?? "");
  const found = [...nodes, ...missed.flatMap((name) => standIn(name)?.node ?? [])];
  const hasPlace = subgraph !== undefined || found.some((node) => index.locate(node));
  return (hasPlace ? found : index.sides(coordinate).map(({ node }) => node)).map((node) => ({ node }));
}

/** For a fault in a subgraph that no element shows: its federation `@link`, its entry in the config, or its start. */
function placeOfSubgraph({ index, subgraph, code }: Conflict): Location[] {
  const parsed = index.subgraphs.find(({ name }) => name === subgraph);
  if (!parsed) return [];
  if (code === "INVALID_SUBGRAPH_NAME" && parsed.declaredAt) return [{ ...parsed.declaredAt, subgraph: parsed.name }];
  const node = index.linksOf(parsed.name)?.federation ?? parsed.document.definitions[0];
  return [(node && index.locate(node)) ?? []].flat();
}

function locationsOf(conflict: Conflict, sides: readonly Side[]): Location[] {
  const byPlace = new Map<string, Location>();
  for (const { node, label } of sides) {
    const location = node && conflict.index.locate(node, label);
    const place = JSON.stringify([location?.subgraph, location?.file, location?.line, location?.column]);
    if (location && !byPlace.has(place)) byPlace.set(place, location);
  }
  return byPlace.size > 0 ? [...byPlace.values()] : placeOfSubgraph(conflict);
}

/** Turns a finding into what the user reads: what is wrong, at every side, and what to do. */
export function describe(conflict: Conflict): Diagnostic {
  const { code, severity } = conflict;
  const explanation = explainers.get(code)?.(conflict) ?? {};
  const coordinate = explanation.coordinate ?? conflict.coordinate;
  const help = explanation.help ?? codeRegistry.get(code)?.fix;
  return {
    code: explanation.code ?? code,
    severity,
    message: explanation.message ?? conflict.message,
    ...(coordinate && { coordinate }),
    locations: locationsOf(conflict, explanation.sides?.length ? explanation.sides : defaultSides(conflict)),
    ...(explanation.query && { query: explanation.query }),
    ...(help && { help }),
  };
}
