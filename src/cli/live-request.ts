import { lstatSync } from "node:fs";
import type { LiveRequest } from "../check/live/find-drift.js";
import { readConfig } from "../config/read-config.js";
import { type Outcome, succeed } from "../diagnostics/diagnostic.js";
import { gatewayConfigSchema } from "../gateway/config/schema.js";
import { type RemoteFlags, readRemoteFlags } from "./remote-flags.js";

export type LiveFlags = RemoteFlags & { readonly gatewayConfig?: string };

const DEFAULT_CONFIG = "gateway.yaml";

/** Where and how `check --live` asks subgraphs. */
export async function readLiveRequest(flags: LiveFlags): Promise<Outcome<LiveRequest>> {
  const settings = await readRemoteFlags(flags);
  if (!settings.ok) return settings;
  if (flags.gatewayConfig === undefined && !lstatSync(DEFAULT_CONFIG, { throwIfNoEntry: false })) {
    return succeed({ ...settings.value, addresses: new Map() });
  }
  const config = await readConfig(flags.gatewayConfig ?? DEFAULT_CONFIG, gatewayConfigSchema, { env: process.env });
  if (!config.ok) return config;
  const addresses = Object.entries(config.value.value.subgraphs).flatMap(([name, { url }]) =>
    url ? [[name, { url, namedAt: config.value.locateKey(["subgraphs", name]) }] as const] : [],
  );
  return succeed({ ...settings.value, addresses: new Map(addresses) });
}
