import { fileReader } from "../artifact/files.js";
import type { Release } from "../artifact/release.js";
import type { PublicKey, SigningKey } from "../artifact/signing/keys.js";
import { verifySigned } from "../artifact/signing/signatures.js";
import { type Channel, channelPath, type HistoryEntry, signedPartOf } from "../artifact/store/channel.js";
import { readStored } from "../artifact/store/read-store.js";
import { fail, type Outcome } from "../diagnostics/diagnostic.js";

export interface Keyring {
  readonly keys: readonly SigningKey[];
  /** Trusted besides `keys`. */
  readonly publicKeys: readonly PublicKey[];
  /** Takes what is in the store on trust. */
  readonly signUnverified: boolean;
}

const advice =
  "If an earlier key of yours signed it, add --public-key. If you are sure of it otherwise, add --sign-unverified.";

/**
 * Reads a version out of the store to release it again. Signing vouches for it, so a trusted key must have signed it
 * before. Otherwise whoever can write to the store could have the next promotion or rollback sign anything.
 */
export async function readTrusted(
  store: string,
  channel: Channel,
  entry: Pick<HistoryEntry, "version" | "digest">,
  keyring: Keyring,
): Promise<Outcome<Release>> {
  const publicKeys = keyring.signUnverified ? [] : [...keyring.keys, ...keyring.publicKeys];
  // A channel that is merely unsigned can still be rolled back to a signed version.
  const signer = verifySigned(signedPartOf(channel, channelPath(channel.name)), publicKeys);
  const isAltered = !signer.ok && signer.diagnostics[0]?.code === "SIGNATURE_INVALID";
  const release = isAltered ? signer : await readStored(store, entry, { read: fileReader(), publicKeys });
  if (release.ok) return release;
  return fail(
    release.diagnostics.map((found) =>
      /^SIGNATURE_(MISSING|UNTRUSTED)$/.test(found.code) ? { ...found, help: advice } : found,
    ),
  );
}
