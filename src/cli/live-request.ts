import { lstatSync } from "node:fs";
import { basename } from "node:path";
import { z } from "zod";
import type { LiveRequest } from "../check/live/find-drift.js";
import { type Config, readConfig, type TextReader } from "../config/read-config.js";
import { type Outcome, succeed } from "../diagnostics/diagnostic.js";
import { readTextFile } from "../diagnostics/text-file.js";
import { type GatewayConfig, gatewayConfigSchema } from "../gateway/config/schema.js";
import { type RemoteFlags, readRemoteFlags } from "./remote-flags.js";

export type LiveFlags = RemoteFlags & { readonly gatewayConfig?: string };

const DEFAULT_CONFIG = "gateway.yaml";

const anyValues = Object.fromEntries(
  Object.keys(gatewayConfigSchema.shape).map((key) => [key, z.unknown().optional()]),
);
const subgraphsOnly = z.strictObject({ ...anyValues, subgraphs: gatewayConfigSchema.shape.subgraphs });

/** The rest of the file may name secrets that only the gateway has, so its references need not resolve. */
async function readSubgraphSettings(path: string): Promise<Outcome<Config<Pick<GatewayConfig, "subgraphs">>>> {
  const written = await readConfig(path, z.strictObject(anyValues), { env: undefined });
  if (!written.ok) return written;
  const { source, value } = written.value;
  const needed = JSON.stringify(value.subgraphs ?? {});
  const variablesIn = (text: string): string[] => text.match(/(?<=\$\{env\.)[^:}]+/g) ?? [];
  const idle = variablesIn(source.text).filter((name) => !variablesIn(needed).includes(name));
  const env = { ...process.env, ...Object.fromEntries(idle.map((name) => [name, "unused"])) };
  const files: TextReader = {
    async readText(file, options) {
      if (file === path) return succeed(source);
      return needed.includes(basename(file)) ? readTextFile(file, options) : succeed({ file, text: "unused" });
    },
  };
  return readConfig(path, subgraphsOnly, { env, files });
}

/** Where and how `check --live` asks subgraphs. */
export async function readLiveRequest(flags: LiveFlags): Promise<Outcome<LiveRequest>> {
  const settings = await readRemoteFlags(flags);
  if (!settings.ok) return settings;
  const given = { ...settings.value, timeout: flags.timeout === undefined ? undefined : settings.value.timeout };
  if (flags.gatewayConfig === undefined && !lstatSync(DEFAULT_CONFIG, { throwIfNoEntry: false })) {
    return succeed({ ...given, addresses: new Map() });
  }
  const config = await readSubgraphSettings(flags.gatewayConfig ?? DEFAULT_CONFIG);
  if (!config.ok) return config;
  const addresses = Object.entries(config.value.value.subgraphs).flatMap(([name, { url }]) =>
    url?.[0] ? [[name, { url: url[0], namedAt: config.value.locateKey(["subgraphs", name]) }] as const] : [],
  );
  return succeed({ ...given, addresses: new Map(addresses) });
}
