import { createHash } from "node:crypto";
import { join, resolve } from "node:path";
import { z } from "zod";
import { writeAtomically } from "../../artifact/atomic-write.js";
import { fileReader, isUrl, nameOf } from "../../artifact/files.js";
import { parseArtifact } from "../../artifact/parse.js";
import type { Reference } from "../../artifact/reference.js";
import { MAX_ARTIFACT_BYTES, type Release } from "../../artifact/release.js";
import type { PublicKey } from "../../artifact/signing/keys.js";
import { signaturesSchema, verifySigned } from "../../artifact/signing/signatures.js";
import { parseChannel, serializeChannel, signedPartOf } from "../../artifact/store/channel.js";
import { userCacheFolder } from "../../config/cache-folder.js";
import { allOf, type Failure, type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import { problem, refuse } from "../../diagnostics/problem.js";
import type { SourceText } from "../../diagnostics/source.js";
import { type Log, logDiagnostic } from "../telemetry/log.js";

/** One file, so that one rename swaps an artifact, its signatures and its channel together. */
const keptSchema = z.object({
  format: z.literal(1),
  artifact: z.string(),
  signatures: signaturesSchema,
  channel: z.string().optional(),
});

export interface LastGoodOptions {
  /** The user's choice. Without one, a single file on disk is not copied. */
  readonly folder: string | undefined;
  readonly publicKeys: readonly PublicKey[];
  readonly log: Log;
}

/** The last release that went live, on disk. No fault of it stops a gateway. */
export interface LastGood {
  readonly file: string;
  /** What it held at the start, verified. */
  readonly release: Release | undefined;
  keep(release: Release): Promise<void>;
}

function defaultFolder(): string {
  return userCacheFolder(process.env) ?? join(".cache", "graphweld");
}

/** A changed password names the same source. A changed query may name another. */
function fileNameFor({ address, channel }: Reference): string {
  const url = isUrl(address) ? new URL(address) : undefined;
  const source = url ? url.origin + url.pathname.replace(/\/+$/, "") + url.search : address;
  return `${channel}-${createHash("sha256").update(source).digest("hex").slice(0, 32)}.json`;
}

function verifyKept({ file, text }: SourceText, name: string, keys: readonly PublicKey[]): Outcome<Release> {
  let kept: z.output<typeof keptSchema>;
  try {
    kept = keptSchema.parse(JSON.parse(text));
  } catch {
    return refuse("ARTIFACT_CORRUPT", `${file} is cut short, or is not a cached release.`);
  }
  const artifact = parseArtifact({ file, text: kept.artifact });
  if (!artifact.ok) return artifact;
  const channel = kept.channel === undefined ? undefined : parseChannel({ file, text: kept.channel }, name);
  if (channel?.ok === false) return channel;
  if (channel && channel.value.digest !== artifact.value.digest)
    return refuse("ARTIFACT_DIGEST_MISMATCH", `${file} holds another version than its channel names.`);

  const { artifact: message, signatures } = kept;
  const release = { artifact: artifact.value, text: message, signatures, ...(channel && { channel: channel.value }) };
  if (keys.length === 0) return succeed(release);
  const signed = [{ name: file, message, signatures }, ...(channel ? [signedPartOf(channel.value, file)] : [])];
  const signers = allOf(signed.map((part) => verifySigned(part, keys)));
  return signers.ok ? succeed({ ...release, signer: signers.value[0] }) : signers;
}

export async function openLastGood(reference: Reference, options: LastGoodOptions): Promise<LastGood> {
  const path = resolve(options.folder ?? defaultFolder(), fileNameFor(reference));
  const warn = (code: "CACHE_REFUSED" | "CACHE_UNWRITABLE", { diagnostics }: Failure, effect: string, help: string) => {
    const details = { severity: "warning", help } as const;
    logDiagnostic(options.log, problem(code, `${diagnostics[0]?.message} ${effect}`, details), {
      cause: diagnostics[0]?.code,
    });
  };

  const file = await fileReader()(path, 2 * MAX_ARTIFACT_BYTES);
  // A cache that cannot be read cannot be written either, and that gets the warning.
  const isAbsent = file.ok ? !file.value : file.diagnostics[0]?.code === "FILE_UNREADABLE";
  const read = file.ok ? file.value && verifyKept(file.value, reference.channel, options.publicKeys) : file;
  if (!isAbsent && read?.ok === false)
    warn("CACHE_REFUSED", read, "The cached release is ignored.", "The next version that loads replaces it.");
  const initial = read?.ok ? read.value : undefined;
  let onDisk = initial;
  let isFailing = false;

  return {
    file: nameOf(path),
    release: initial,
    async keep(release) {
      const { text: artifact, signatures, channel } = release;
      // A file that took a store's place is kept too, or the store's release would come back at a restart.
      const isWanted = channel || onDisk || isUrl(reference.address) || options.folder !== undefined;
      if (release === onDisk || !isWanted) return;
      const kept = { format: 1, artifact, signatures, channel: channel && serializeChannel(channel) };
      const written = await writeAtomically(path, JSON.stringify(kept));
      if (written.ok) onDisk = release;
      else if (!isFailing) {
        const effect = "A restart will need the artifact's source.";
        warn("CACHE_UNWRITABLE", written, effect, "Name a folder that the gateway may write to with --cache-dir.");
      }
      isFailing = !written.ok;
    },
  };
}
