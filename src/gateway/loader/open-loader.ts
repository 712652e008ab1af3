import { resolve } from "node:path";
import { isUrl, nameOf } from "../../artifact/files.js";
import { resolveReference } from "../../artifact/reference.js";
import { readPublicKeys } from "../../artifact/signing/keys.js";
import { refuseChannelName } from "../../artifact/store/channel.js";
import { type Failure, type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import { refuse } from "../../diagnostics/problem.js";
import type { Log } from "../telemetry/log.js";
import { openLastGood } from "./last-good.js";
import { Loader } from "./loader.js";
import { pathSource } from "./path-source.js";
import type { PollOptions } from "./url-source.js";

const SHORTEST_PATIENCE_MS = 10_000;

/** Where a gateway's artifact comes from, and what it must prove. Plain data. */
export interface SourceSettings {
  /** The path or URL of an artifact, or of a store with an optional `#channel`. */
  readonly artifact: string;
  readonly channel?: string | undefined;
  /** Files or PEM text, with the flag, variable or key that gave them. */
  readonly publicKeys: { readonly values: readonly string[]; readonly origin: string };
  readonly cacheDir?: string | undefined;
  readonly pollIntervalMs: number;
  readonly download: Omit<PollOptions, "intervalMs">;
}

function refuseUrl(address: string): Failure | undefined {
  if (!isUrl(address) || (/^https?:/i.test(address) && URL.canParse(address))) return undefined;
  return refuse("USAGE", `The artifact's address, ${nameOf(address)}, is not a valid http or https URL.`, {
    help: "Give a bucket by its https address, and percent-encode any password.",
  });
}

/** Fails for settings that can never work. A source that is missing or down is the loader's to outwait. */
export async function openLoader(settings: SourceSettings, log: Log): Promise<Outcome<Loader>> {
  const named = await resolveReference(settings.artifact, settings.channel);
  const keys =
    refuseUrl(named.address) ??
    refuseChannelName(named.channel) ??
    (await readPublicKeys(settings.publicKeys.values, settings.publicKeys.origin));
  if (!keys.ok) return keys;

  const isRemote = isUrl(named.address);
  const reference = isRemote ? named : { ...named, address: resolve(named.address) };
  const lastGood = await openLastGood(reference, { folder: settings.cacheDir, publicKeys: keys.value, log });
  const options = {
    ...settings.download,
    intervalMs: settings.pollIntervalMs,
    patienceMs: Math.max(3 * settings.pollIntervalMs, SHORTEST_PATIENCE_MS),
    publicKeys: keys.value,
    known: lastGood.release,
  };
  const openSource = isRemote ? (await import("./url-source.js")).urlSource : pathSource;
  return succeed(new Loader(openSource(reference, options), lastGood, log));
}
