import { z } from "zod";
import type { LiveRequest } from "../check/live/find-drift.js";
import { type Outcome, succeed } from "../diagnostics/diagnostic.js";
import { gatewayConfigSchema } from "../gateway/config/schema.js";
import { gatewayConfigPath, readGatewaySection } from "./gateway-section.js";
import { type RemoteFlags, readRemoteFlags } from "./remote-flags.js";

export type LiveFlags = RemoteFlags & { readonly gatewayConfig?: string };

const anyValues = Object.fromEntries(
  Object.keys(gatewayConfigSchema.shape).map((key) => [key, z.unknown().optional()]),
);
const subgraphsOnly = z.strictObject({ ...anyValues, subgraphs: gatewayConfigSchema.shape.subgraphs });

/** Where and how `check --live` asks subgraphs. */
export async function readLiveRequest(flags: LiveFlags): Promise<Outcome<LiveRequest>> {
  const settings = await readRemoteFlags(flags);
  if (!settings.ok) return settings;
  const given = { ...settings.value, timeout: flags.timeout === undefined ? undefined : settings.value.timeout };
  const path = gatewayConfigPath(flags.gatewayConfig);
  if (path === undefined) return succeed({ ...given, addresses: new Map() });
  const config = await readGatewaySection(path, ["subgraphs"], z.strictObject(anyValues), subgraphsOnly);
  if (!config.ok) return config;
  const addresses = Object.entries(config.value.value.subgraphs).flatMap(([name, { url }]) =>
    url?.[0] ? [[name, { url: url[0], namedAt: config.value.locateKey(["subgraphs", name]) }] as const] : [],
  );
  return succeed({ ...given, addresses: new Map(addresses) });
}
