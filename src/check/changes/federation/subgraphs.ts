import type { SchemaIndex } from "../../../compose/sdl/schema-index.js";
import type { Location } from "../../../diagnostics/diagnostic.js";
import { displayUrl } from "../../../diagnostics/source.js";
import type { FederationRule } from "./comparison.js";

function declarationOf(index: SchemaIndex, name: string): Location[] {
  const { declaredAt, document } = index.subgraphs.find((subgraph) => subgraph.name === name) ?? {};
  const first = document?.definitions[0];
  return [declaredAt ?? (first && index.locate(first)) ?? []].flat();
}

const shown = (url: string) => (url === "" ? "none" : displayUrl(url));

export const compareSubgraphs: FederationRule = function* ({ before, after, sources }) {
  for (const name of before.urls.keys()) {
    if (after.urls.has(name)) continue;
    const locations = declarationOf(sources.before, name);
    yield {
      code: "SUBGRAPH_REMOVED",
      criticality: "dangerous",
      coordinate: name,
      message: `Subgraph ${name} was removed.`,
      locations,
    };
  }
  for (const [name, url] of after.urls) {
    const old = before.urls.get(name);
    if (old === url) continue;
    const about = { coordinate: name, locations: declarationOf(sources.after, name) };
    if (old === undefined) {
      yield { code: "SUBGRAPH_ADDED", criticality: "safe", message: `Subgraph ${name} was added.`, ...about };
      continue;
    }
    const [from, to] = [shown(old), shown(url)];
    const message = `The URL of subgraph ${name} changed ${from === to ? "in its query string" : `from ${from} to ${to}`}.`;
    yield { code: "SUBGRAPH_URL_CHANGED", criticality: "dangerous", message, from, to, ...about };
  }
};
