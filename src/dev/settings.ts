import { resolve } from "node:path";
import { InputLog } from "../compose/sources/input-log.js";
import { waitForChange } from "../compose/sources/wait-for-change.js";
import type { Assignment } from "../compose/swap.js";
import type { Environment } from "../config/expand.js";
import { MAX_CONFIG_BYTES } from "../config/limits.js";
import { type Outcome, succeed } from "../diagnostics/diagnostic.js";
import type { Flags } from "../gateway/config/overrides.js";
import { fileOf } from "../gateway/config/sections/routes.js";
import { DEFAULT_CONFIG, loadSettings, type Settings } from "../gateway/config/settings.js";
import { MAX_OPERATION_FILE_BYTES } from "../gateway/routes/operation-file.js";
import type { SubgraphOverride } from "../gateway/subgraphs/endpoints.js";
import type { TransportSettings } from "../gateway/subgraphs/transport-settings.js";
import { type MockChoice, NO_URL } from "./subgraphs/stand-ins.js";

export interface SettingsOptions {
  readonly flags: Flags;
  readonly env: Environment;
  /** They beat the URLs in gateway.yaml. */
  readonly routingUrls: readonly Assignment[];
  readonly mock: MockChoice;
  readonly pollMs: number;
  readonly signal: AbortSignal;
}

export const settingsFileOf = ({ flags, env }: SettingsOptions) =>
  flags.config ?? (env.GRAPHWELD_CONFIG || DEFAULT_CONFIG);

function adjusted(settings: Settings, { routingUrls, mock }: SettingsOptions): Settings {
  const { subgraphs } = settings;
  // Retries would delay every mock, and an open breaker would keep one in the place of a subgraph that has started.
  const forDev = (transport: TransportSettings | undefined) =>
    transport && mock !== "none" ? { ...transport, breaker: undefined, retry: undefined } : transport;
  const overrides = new Map<string, SubgraphOverride>();
  for (const [name, own] of subgraphs.overrides) overrides.set(name, { ...own, transport: forDev(own.transport) });
  const transport = forDev(subgraphs.transport);
  for (const { name, value } of routingUrls) {
    const own = overrides.get(name);
    const inherited = own?.transport ?? transport;
    overrides.set(name, { ...own, urls: [value], transport: inherited && { ...inherited, discovery: undefined } });
  }
  const fallbackUrl = mock === "none" ? undefined : NO_URL;
  return { ...settings, subgraphs: { ...subgraphs, transport, overrides, fallbackUrl } };
}

function readRouteFiles({ file: { config, folder } }: Settings, inputs: InputLog) {
  const paths = Object.values(config.routes ?? {}).map((entry) => resolve(folder, fileOf(entry)));
  return Promise.all(paths.map((path) => inputs.readText(path, { maxBytes: MAX_OPERATION_FILE_BYTES })));
}

/** The gateway's settings as they are now, then again after each change to gateway.yaml or to a file that it reads. */
export async function* watchSettings(options: SettingsOptions): AsyncGenerator<Outcome<Settings>, undefined> {
  const { flags, env, signal, pollMs } = options;
  let last: string | undefined;
  while (!signal.aborted) {
    const inputs = new InputLog();
    // The default file is watched even while there is none.
    await inputs.readText(settingsFileOf(options), { maxBytes: MAX_CONFIG_BYTES });
    const loaded = await loadSettings(flags, env, inputs);
    const operations = loaded.ok ? await readRouteFiles(loaded.value, inputs) : [];
    const content = JSON.stringify([loaded, operations], (_key, value) => (value instanceof Map ? [...value] : value));
    if (content !== last) yield loaded.ok ? succeed(adjusted(loaded.value, options), loaded.diagnostics) : loaded;
    last = content;
    await waitForChange(inputs, { signal, pollMs });
  }
}
