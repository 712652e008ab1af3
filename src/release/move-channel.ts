import { join } from "node:path";
import { z } from "zod";
import { fileReader } from "../artifact/files.js";
import { type Release, readSignatures } from "../artifact/release.js";
import type { SigningKey } from "../artifact/signing/keys.js";
import { signedBy, verifySigned } from "../artifact/signing/signatures.js";
import {
  artifactPath,
  CHANNEL_FORMAT,
  type Channel,
  channelPath,
  type HistoryEntry,
  serializeChannel,
  signedPartOf,
} from "../artifact/store/channel.js";
import { readStored } from "../artifact/store/read-store.js";
import type { StoreWriter } from "../artifact/store/write-store.js";
import { type Diagnostic, type Failure, type Outcome, succeed } from "../diagnostics/diagnostic.js";
import { problem, refuse } from "../diagnostics/problem.js";

/** The highest sequence number of each channel. If an old channel file is put back, gateways still need a higher one. */
const SEQUENCES = ".sequences.json";
const sequencesSchema = z.array(z.tuple([z.string(), z.int()]));

export interface Move {
  readonly store: string;
  readonly name: string;
  readonly current: Channel | undefined;
  readonly release: Pick<Release, "artifact" | "text">;
  readonly keys: readonly SigningKey[];
  /** Lets a signed channel move without a key. */
  readonly unsigned: boolean;
  readonly entry: Pick<HistoryEntry, "action" | "commit" | "author" | "from" | "previous">;
}

export interface Moved {
  readonly channel: Channel;
  readonly hasMoved: boolean;
}

async function readSequences(store: string): Promise<Map<string, number>> {
  const file = await fileReader()(join(store, SEQUENCES), 1024 * 1024);
  try {
    return new Map(sequencesSchema.parse(JSON.parse((file.ok && file.value?.text) || "[]")));
  } catch {
    return new Map();
  }
}

/** An artifact that is whole stays as it is, and only gains signatures. */
async function storeArtifact({ store, release, keys }: Move, writer: StoreWriter): Promise<void> {
  const read = fileReader();
  const path = artifactPath(release.artifact.version);
  const stored = await readStored(store, release.artifact, { read, publicKeys: [] });
  const existing = await readSignatures(join(store, path), read);
  const signatures = existing.ok ? existing.value : [];
  // One version can have several layouts, and other keys have signed the stored one, unless ours show that it changed.
  const isSignedLayout = verifySigned({ name: path, message: release.text, signatures }, keys).ok;
  const message = stored.ok && !isSignedLayout ? stored.value.text : release.text;

  // The signatures go first, so that a reader who finds the artifact finds them too.
  const signed = signedBy(keys, { message, signatures });
  if (JSON.stringify(signed) !== JSON.stringify(signatures))
    await writer.write(`${path}.sig`, `${JSON.stringify(signed, null, 2)}\n`);
  if (!stored.ok || stored.value.text !== message) await writer.write(path, message);
}

function advanced({ name, current, release, entry }: Move, sequence: number): Channel {
  const position = { sequence, version: release.artifact.version, digest: release.artifact.digest };
  const history = [...(current?.history ?? []), { ...position, time: new Date().toISOString(), ...entry }];
  // Through JSON, so that what is signed is what will be read: without the keys that are undefined.
  return JSON.parse(JSON.stringify({ ...current, format: CHANNEL_FORMAT, name, ...position, history, signatures: [] }));
}

function refuseWithoutKey(name: string): Failure {
  const message = `${name} is signed, and no key was given. Gateways with --public-key would refuse this release.`;
  return refuse("CHANNEL_UNSIGNED", message, {
    help: "Add --key, or set GRAPHWELD_KEY. To stop signing this channel, add --unsigned. Nothing was written.",
  });
}

/** Stores an artifact and points a channel at it. The channel's file goes last, and is all that makes it a release. */
export async function moveChannel(move: Move, writer: StoreWriter): Promise<Outcome<Moved>> {
  const { store, name, current, release, keys } = move;
  const sequences = await readSequences(store);
  const highest = sequences.get(name) ?? 0;
  const isRewound = (current?.sequence ?? 0) < highest;
  const stays = current?.digest === release.artifact.digest && !isRewound;
  const losesSignatures = !stays && keys.length === 0 && Boolean(current?.signatures.length);
  if (losesSignatures && !move.unsigned) return refuseWithoutKey(name);

  await storeArtifact(move, writer);
  const next = stays ? current : advanced(move, Math.max(highest, current?.sequence ?? 0) + 1);
  const channel = { ...next, signatures: signedBy(keys, signedPartOf(next, name)) };
  if (JSON.stringify(channel) !== JSON.stringify(current))
    await writer.write(channelPath(name), serializeChannel(channel));
  if (!stays)
    await writer
      .write(SEQUENCES, `${JSON.stringify([...sequences.set(name, channel.sequence)])}\n`)
      .catch(() => undefined);

  const diagnostics: Diagnostic[] = [];
  if (isRewound) {
    const message = `The file of ${name} had gone back from sequence ${highest}, and its history lacks what came between.`;
    diagnostics.push(
      problem("CHANNEL_REWOUND", message, { severity: "warning", help: "Find out who put an old file back." }),
    );
  }
  if (losesSignatures) {
    const message = `${name} is no longer signed. Gateways with --public-key will refuse this release.`;
    diagnostics.push(problem("CHANNEL_UNSIGNED", message, { severity: "warning" }));
  }
  return succeed({ channel, hasMoved: !stays }, diagnostics);
}
