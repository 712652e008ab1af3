import { type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import type { SubgraphSettings } from "../subgraphs/endpoints.js";
import { type ConfigFile, placeOf } from "./config-file.js";

export async function subgraphSettingsOf(file: ConfigFile): Promise<Outcome<SubgraphSettings>> {
  const { subgraphs, subgraph_defaults } = file.config;
  const overrides = Object.entries(subgraphs).map(
    ([name, { url, timeout }]) =>
      [name, { url, timeoutMs: timeout, location: placeOf(file, ["subgraphs", name])[0] }] as const,
  );
  return succeed({ timeoutMs: subgraph_defaults.timeout, overrides: new Map(overrides) });
}
