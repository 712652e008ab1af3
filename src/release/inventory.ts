import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { fileReader, isUrl, nameOf } from "../artifact/files.js";
import { type Channel, DEFAULT_CHANNEL } from "../artifact/store/channel.js";
import { channelNamesIn, readChannel } from "../artifact/store/read-store.js";
import { changeStore } from "../artifact/store/write-store.js";
import { allOf, type Outcome, succeed } from "../diagnostics/diagnostic.js";
import { refuse } from "../diagnostics/problem.js";
import { lineOf } from "./history.js";

export interface Pruned {
  readonly removed: readonly string[];
  readonly kept: readonly string[];
}

/** One channel, or all of them. A URL cannot be listed, so there the default channel stands for all. */
export async function readChannels(store: string, only?: string): Promise<Outcome<Channel>[]> {
  const names = only !== undefined ? [only] : isUrl(store) ? [DEFAULT_CHANNEL] : await channelNamesIn(store);
  if (names.length === 0)
    return [
      refuse("CHANNEL_NOT_FOUND", `${nameOf(store)} has no channels.`, {
        help: "Check the store's path, or publish to it first.",
      }),
    ];
  return Promise.all(names.map((name) => readChannel(store, name, { read: fileReader(), publicKeys: [] })));
}

/** A channel's version, with `keep` more from its latest entries and from where rollbacks would go. */
function versionsNeededBy(channel: Channel, keep: number): string[] {
  const distinct = (entries: Iterable<{ version: string }>) =>
    [...new Set([channel, ...entries].map(({ version }) => version))].slice(0, keep + 1);
  return [...distinct(channel.history.toReversed()), ...distinct(lineOf(channel))];
}

/** A channel that cannot be read may need any artifact, so then nothing is removed. */
async function survey(store: string, keep: number): Promise<Outcome<Pruned & { files: string[] }>> {
  const channels = allOf(await readChannels(store));
  if (!channels.ok) return channels;
  const needed = new Set(channels.value.flatMap((channel) => versionsNeededBy(channel, keep)));
  const names = (await readdir(join(store, "artifacts")).catch(() => []))
    .filter((name) => /^[0-9a-f]{12}\.json(\.sig)?$/.test(name))
    .sort();
  const versions = [...new Set(names.map((name) => name.slice(0, 12)))];
  return succeed({
    removed: versions.filter((version) => !needed.has(version)),
    kept: versions.filter((version) => needed.has(version)),
    files: names.filter((name) => !needed.has(name.slice(0, 12))).map((name) => `artifacts/${name}`),
  });
}

export async function prune(store: string, keep: number, isDryRun: boolean): Promise<Outcome<Pruned>> {
  const preview = isUrl(store) ? undefined : await survey(store, keep);
  if (preview && (isDryRun || !preview.ok)) return preview;
  return changeStore(store, async (writer) => {
    const found = await survey(store, keep);
    for (const file of found.ok ? found.value.files : []) await writer.remove(file);
    return found;
  });
}
