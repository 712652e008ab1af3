import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import { sortedBy } from "../../diagnostics/order.js";
import { refuse } from "../../diagnostics/problem.js";
import { listOf } from "../../diagnostics/wording.js";
import { isUrl, nameOf, type ReadFile, within } from "../files.js";
import { type ReadContext, type Release, readArtifactFile } from "../release.js";
import { verifySigned } from "../signing/signatures.js";
import {
  artifactPath,
  type Channel,
  channelPath,
  type HistoryEntry,
  MAX_CHANNEL_BYTES,
  parseChannel,
  refuseChannelName,
  signedPartOf,
} from "./channel.js";

/** None for a URL, which cannot be listed. */
export async function channelNamesIn(store: string): Promise<string[]> {
  const files = isUrl(store) ? [] : await readdir(join(store, "channels")).catch(() => []);
  return sortedBy(
    files.flatMap((file) => /^([^.].*)\.json$/.exec(file)?.[1] ?? []),
    String,
  );
}

/** The value is undefined when the store has no such channel. */
export async function findChannel(store: string, name: string, read: ReadFile): Promise<Outcome<Channel | undefined>> {
  const file = refuseChannelName(name) ?? (await read(within(store, channelPath(name)), MAX_CHANNEL_BYTES));
  if (!file.ok) return file;
  return file.value ? parseChannel(file.value, name) : succeed(undefined);
}

/** With public keys, one of them must have signed it. */
export async function readChannel(
  store: string,
  name: string,
  { read, publicKeys }: ReadContext,
): Promise<Outcome<Channel>> {
  const found = await findChannel(store, name, read);
  if (!found.ok) return found;
  if (!found.value) {
    const others = await channelNamesIn(store);
    return refuse("CHANNEL_NOT_FOUND", `${nameOf(store)} has no channel ${name}.`, {
      help: others.length > 0 ? `It has ${listOf(others)}.` : "Check the store's address, or publish to it first.",
    });
  }
  if (publicKeys.length === 0) return succeed(found.value);
  const signer = verifySigned(signedPartOf(found.value, nameOf(within(store, channelPath(name)))), publicKeys);
  return signer.ok ? succeed(found.value) : signer;
}

/** The artifact that a channel, or an entry of its history, points at. */
export async function readStored(
  store: string,
  { version, digest }: Pick<HistoryEntry, "version" | "digest">,
  context: ReadContext,
): Promise<Outcome<Release>> {
  const address = within(store, artifactPath(version));
  const found = await readArtifactFile(address, context);
  if (!found.ok) return found;
  if (!found.value) {
    return refuse("ARTIFACT_NOT_STORED", `${nameOf(store)} does not hold version ${version}.`, {
      help: "It was pruned, or has not been copied here yet. Publishing the artifact again restores it.",
    });
  }
  if (found.value.artifact.digest === digest) return succeed(found.value);
  const message = `${nameOf(address)} holds version ${found.value.artifact.version}, and not the one that was published under its name.`;
  return refuse("ARTIFACT_DIGEST_MISMATCH", message, {
    help: "Find out who replaced it. Publishing the artifact again restores it.",
  });
}

export async function readCurrent(store: string, name: string, context: ReadContext): Promise<Outcome<Release>> {
  const channel = await readChannel(store, name, context);
  if (!channel.ok) return channel;
  const release = await readStored(store, channel.value, context);
  return release.ok ? succeed({ ...release.value, channel: channel.value }) : release;
}
