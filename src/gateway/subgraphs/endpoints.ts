import { httpUrlFault } from "../../config/http-url.js";
import { after, allOf, type Diagnostic, type Location, type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import { problem, refuse } from "../../diagnostics/problem.js";
import { displayUrl } from "../../diagnostics/source.js";
import { closest, listOf } from "../../diagnostics/wording.js";
import type { OutlinedSubgraph } from "../supergraph/outline.js";
import type { TransportSettings } from "./transport-settings.js";

export interface SubgraphOverride {
  readonly urls?: readonly string[] | undefined;
  readonly timeoutMs?: number | undefined;
  /** With the defaults merged in. */
  readonly transport?: TransportSettings | undefined;
  readonly hasOwnTls?: boolean | undefined;
  /** Its place in gateway.yaml. */
  readonly location?: Location | undefined;
}

export interface SubgraphSettings {
  readonly timeoutMs: number;
  readonly transport?: TransportSettings | undefined;
  readonly overrides: ReadonlyMap<string, SubgraphOverride>;
  /** For a subgraph that has no URL, which is otherwise refused. */
  readonly fallbackUrl?: string | undefined;
}

/** A subgraph as this gateway reaches it. */
export interface Endpoint extends OutlinedSubgraph {
  readonly timeoutMs: number;
  /** All that gateway.yaml gives it, of which `url` is the first. */
  readonly urls?: readonly string[] | undefined;
  readonly transport?: TransportSettings | undefined;
}

function unusedTls(
  name: string,
  urls: readonly string[],
  { hasOwnTls, location }: SubgraphOverride = {},
): Diagnostic[] {
  const plain = urls.find((url) => /^http:/i.test(url));
  if (!hasOwnTls || plain === undefined) return [];
  return [
    problem("SUBGRAPH_TLS_UNUSED", `Subgraph ${name} has tls settings, but ${displayUrl(plain)} is not encrypted.`, {
      severity: "warning",
      locations: location ? [location] : [],
      help: `Use an https:// URL, or remove subgraphs.${name}.tls.`,
    }),
  ];
}

function endpointOf(subgraph: OutlinedSubgraph, settings: SubgraphSettings): Outcome<Endpoint> {
  const { name } = subgraph;
  const override = settings.overrides.get(name);
  const url = override?.urls?.[0] ?? (subgraph.url || (settings.fallbackUrl ?? ""));
  const help = `Set subgraphs.${name}.url in gateway.yaml and restart, or compose again with its routing_url.`;
  if (url === "") {
    return refuse("SUBGRAPH_URL_MISSING", `Subgraph ${name} has no URL in the artifact or in gateway.yaml.`, { help });
  }
  const fault = httpUrlFault(url);
  if (fault)
    return refuse("SUBGRAPH_URL_UNUSABLE", `The URL of subgraph ${name}, ${displayUrl(url)}, ${fault.message}.`, {
      help,
    });
  const { urls, timeoutMs = settings.timeoutMs, transport = settings.transport } = override ?? {};
  return succeed({ ...subgraph, url, urls, timeoutMs, transport }, unusedTls(name, urls ?? [url], override));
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
