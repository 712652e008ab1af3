import { createHash } from "node:crypto";
import { lstat, readdir, readFile, rm, utimes } from "node:fs/promises";
import { dirname, join } from "node:path";
import { writeAtomically } from "../../artifact/atomic-write.js";

export interface CacheLimits {
  readonly entries: number;
  readonly bytes: number;
}

const LIMITS: CacheLimits = { entries: 64, bytes: 256 * 1024 * 1024 };

const HASH_LENGTH = 64;

/** An entry, or what a killed writer left of one. Any other file is somebody else's. */
const OWN_FILE = /^(?:[0-9a-f]{64}|\.[0-9a-f]{64}\.\w+\.tmp)$/;

export function hashOf(...parts: readonly (string | Uint8Array)[]): string {
  return parts.reduce((hash, part) => hash.update(part), createHash("sha256")).digest("hex");
}

/** The JSON under a key. Undefined when the entry is missing or damaged, or was written for another key. */
export async function readEntry(folder: string, key: string): Promise<string | undefined> {
  const path = join(folder, key);
  try {
    const stats = await lstat(path);
    if (!stats.isFile() || stats.size > LIMITS.bytes) return undefined;
    const bytes = await readFile(path);
    const json = bytes.subarray(HASH_LENGTH + 1);
    if (bytes.toString("latin1", 0, HASH_LENGTH) !== hashOf(key, json)) return undefined;
    await utimes(path, new Date(), new Date()).catch(() => undefined);
    return json.toString();
  } catch {
    return undefined;
  }
}

async function dropLeastUsed(folder: string, limits: CacheLimits): Promise<void> {
  const paths = (await readdir(folder)).filter((name) => OWN_FILE.test(name)).map((name) => join(folder, name));
  const found = await Promise.allSettled(paths.map(async (path) => ({ path, stats: await lstat(path) })));
  const files = found.flatMap((each) => (each.status === "fulfilled" && each.value.stats.isFile() ? [each.value] : []));
  let bytes = 0;
  for (const [rank, { path, stats }] of files.sort((a, b) => b.stats.mtimeMs - a.stats.mtimeMs).entries()) {
    bytes += stats.size;
    if (rank >= limits.entries || bytes > limits.bytes) await rm(path, { force: true });
  }
}

/** A cache that cannot be written costs time and nothing else, so no failure is reported. */
export async function writeEntry(folder: string, key: string, json: string, limits = LIMITS): Promise<void> {
  const path = join(folder, key);
  const content = `${hashOf(key, json)}\n${json}`;
  if (Buffer.byteLength(content) > limits.bytes) return;
  try {
    // A write follows a link, and one in a shared folder could lead anywhere.
    if ((await lstat(path).catch(() => undefined))?.isSymbolicLink()) await rm(path);
    await writeAtomically(path, content);
    await dropLeastUsed(dirname(path), limits);
  } catch {
    return;
  }
}
