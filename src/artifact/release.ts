import { type Outcome, succeed } from "../diagnostics/diagnostic.js";
import type { Artifact } from "./artifact.js";
import { type ReadFile, withSuffix } from "./files.js";
import { parseArtifact } from "./parse.js";
import type { PublicKey } from "./signing/keys.js";
import { MAX_SIGNATURE_FILE_BYTES, parseSignatures, type Signature, verifySigned } from "./signing/signatures.js";
import type { Channel } from "./store/channel.js";

export const MAX_ARTIFACT_BYTES = 256 * 1024 * 1024;

/** An artifact as it was found, with what vouches for it. */
export interface Release {
  readonly artifact: Artifact;
  /** What its signatures cover. It also has the keys that this Graphweld does not know. */
  readonly text: string;
  /** Read only when there are public keys to check them with. */
  readonly signatures: readonly Signature[];
  /** The id of the key whose signature was checked. */
  readonly signer?: string;
  readonly channel?: Channel;
}

export interface ReadContext {
  readonly read: ReadFile;
  /** When there are any, whatever none of them has signed is refused. */
  readonly publicKeys: readonly PublicKey[];
}

/** The signatures beside an artifact's file. None when there is no such file. */
export async function readSignatures(address: string, read: ReadFile): Promise<Outcome<Signature[]>> {
  const file = await read(withSuffix(address, ".sig"), MAX_SIGNATURE_FILE_BYTES);
  if (!file.ok) return file;
  return file.value ? parseSignatures(file.value) : succeed([]);
}

/** Reads and verifies one artifact. The value is undefined when there is no such file. */
export async function readArtifactFile(
  address: string,
  { read, publicKeys }: ReadContext,
): Promise<Outcome<Release | undefined>> {
  const file = await read(address, MAX_ARTIFACT_BYTES);
  if (!file.ok) return file;
  if (!file.value) return succeed(undefined);
  const { file: name, text } = file.value;
  const artifact = parseArtifact(file.value);
  if (!artifact.ok) return artifact;
  if (publicKeys.length === 0) return succeed({ artifact: artifact.value, text, signatures: [] });

  const signatures = await readSignatures(address, read);
  if (!signatures.ok) return signatures;
  const signer = verifySigned({ name, message: text, signatures: signatures.value }, publicKeys);
  return signer.ok
    ? succeed({ artifact: artifact.value, text, signatures: signatures.value, signer: signer.value })
    : signer;
}
