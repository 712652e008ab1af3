import { InputLog } from "../compose/sources/input-log.js";
import { waitForChange } from "../compose/sources/wait-for-change.js";
import type { Assignment } from "../compose/swap.js";
import type { Environment } from "../config/expand.js";
import { MAX_CONFIG_BYTES } from "../config/limits.js";
import { type Outcome, succeed } from "../diagnostics/diagnostic.js";
import type { Flags } from "../gateway/config/overrides.js";
import { DEFAULT_CONFIG, loadSettings, type Settings } from "../gateway/config/settings.js";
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
  const overrides = new Map(settings.subgraphs.overrides);
  for (const { name, value } of routingUrls) overrides.set(name, { ...overrides.get(name), url: value });
  const fallbackUrl = mock === "none" ? undefined : NO_URL;
  return { ...settings, subgraphs: { ...settings.subgraphs, overrides, fallbackUrl } };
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
    const content = JSON.stringify(loaded, (_key, value) => (value instanceof Map ? [...value] : value));
    if (content !== last) yield loaded.ok ? succeed(adjusted(loaded.value, options), loaded.diagnostics) : loaded;
    last = content;
    await waitForChange(inputs, { signal, pollMs });
  }
}
