import { resolve } from "node:path";
import { isUrl } from "../../artifact/files.js";
import { pemIn } from "../../artifact/signing/keys.js";
import type { Environment } from "../../config/expand.js";
import type { SourceSettings } from "../loader/open-loader.js";
import type { Flags, Overrides } from "./overrides.js";
import type { GatewayConfig } from "./schema.js";

interface Launch {
  /** The flags and variables, merged. */
  readonly launch: Overrides;
  readonly flags: Flags;
  readonly env: Environment;
}

/** An empty variable is kept, and refused later: it is usually a secret that was not handed over. */
function publicKeysOf(inFile: readonly string[], { flags, env }: Launch): SourceSettings["publicKeys"] {
  if (flags.publicKey) return { values: flags.publicKey, origin: "--public-key" };
  const inherited = env.GRAPHWELD_PUBLIC_KEY;
  if (inherited !== undefined) return { values: [inherited], origin: "GRAPHWELD_PUBLIC_KEY" };
  return { values: inFile, origin: "An entry of public_keys" };
}

/** A `#channel` ranks with the flag or variable that holds it. Undefined leaves the choice to it. */
function channelOf(inFile: string | undefined, { launch, flags }: Launch): string | undefined {
  if (!/#[\w.-]+$/.test(launch.artifact ?? "")) return launch.channel ?? inFile;
  return flags.artifact === undefined ? launch.channel : flags.channel;
}

/** `folder` is that of gateway.yaml. */
export function sourceSettingsOf(config: GatewayConfig, folder: string, given: Launch): SourceSettings {
  const { artifact, cache_dir, public_keys = [], reload } = config;
  const { launch } = given;
  const pathOf = (path: string) => resolve(folder, path.replaceAll("\\", "/"));
  const keys = public_keys.map((key) => (key.trim() === "" || pemIn(key) ? key : pathOf(key)));
  return {
    artifact: launch.artifact ?? (artifact && (isUrl(artifact) ? artifact : pathOf(artifact))) ?? "supergraph.json",
    channel: channelOf(config.channel, given),
    publicKeys: publicKeysOf(keys, given),
    cacheDir: launch.cacheDir ?? (cache_dir && pathOf(cache_dir)),
    pollIntervalMs: launch.pollInterval ?? reload.poll_interval,
    download: { timeoutMs: reload.download_timeout, maxBytes: reload.max_bytes, headers: reload.headers },
  };
}
