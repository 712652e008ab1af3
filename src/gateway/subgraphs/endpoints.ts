import { httpUrlFault } from "../../config/http-url.js";
import { after, allOf, type Diagnostic, type Location, type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import { problem, refuse } from "../../diagnostics/problem.js";
import { displayUrl } from "../../diagnostics/source.js";
import { closest, listOf } from "../../diagnostics/wording.js";
import type { OutlinedSubgraph } from "../supergraph/outline.js";

export interface SubgraphOverride {
  readonly url?: string | undefined;
  readonly timeoutMs?: number | undefined;
  /** Its place in gateway.yaml. */
  readonly location?: Location | undefined;
}

export interface SubgraphSettings {
  readonly timeoutMs: number;
  readonly overrides: ReadonlyMap<string, SubgraphOverride>;
  /** For a subgraph that has no URL, which is otherwise refused. */
  readonly fallbackUrl?: string | undefined;
}

/** A subgraph as this gateway reaches it. */
export interface Endpoint extends OutlinedSubgraph {
  readonly timeoutMs: number;
}

function endpointOf(subgraph: OutlinedSubgraph, settings: SubgraphSettings): Outcome<Endpoint> {
  const { name } = subgraph;
  const override = settings.overrides.get(name);
  const url = override?.url ?? (subgraph.url || (settings.fallbackUrl ?? ""));
  const help = `Set subgraphs.${name}.url in gateway.yaml and restart, or compose again with its routing_url.`;
  if (url === "") {
    return refuse("SUBGRAPH_URL_MISSING", `Subgraph ${name} has no URL in the artifact or in gateway.yaml.`, { help });
  }
  const fault = httpUrlFault(url);
  if (fault)
    return refuse("SUBGRAPH_URL_UNUSABLE", `The URL of subgraph ${name}, ${displayUrl(url)}, ${fault.message}.`, {
      help,
    });
  return succeed({ ...subgraph, url, timeoutMs: override?.timeoutMs ?? settings.timeoutMs });
}

function unusedOverrides(names: readonly string[], { overrides }: SubgraphSettings): Diagnostic[] {
  return [...overrides]
    .filter(([name]) => !names.includes(name))
    .map(([name, { location }]) => {
      const meant = closest(name, names);
      return problem("SUBGRAPH_OVERRIDE_UNUSED", `The config names subgraph ${name}, which the supergraph lacks.`, {
        severity: "warning",
        locations: location ? [location] : [],
        help: meant ? `Did you mean ${meant}?` : `The supergraph has ${listOf(names)}.`,
      });
    });
}

/** Lays gateway.yaml over the supergraph's own URLs. */
export function resolveEndpoints(
  subgraphs: readonly OutlinedSubgraph[],
  settings: SubgraphSettings,
): Outcome<Endpoint[]> {
  const names = subgraphs.map(({ name }) => name);
  return after(unusedOverrides(names, settings), allOf(subgraphs.map((subgraph) => endpointOf(subgraph, settings))));
}
