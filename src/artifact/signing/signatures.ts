import { sign, verify } from "node:crypto";
import { z } from "zod";
import { type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import { refuse } from "../../diagnostics/problem.js";
import type { SourceText } from "../../diagnostics/source.js";
import { listOf } from "../../diagnostics/wording.js";
import type { PublicKey, SigningKey } from "./keys.js";

export const MAX_SIGNATURE_FILE_BYTES = 64 * 1024;

export const signaturesSchema = z.array(z.looseObject({ keyId: z.string(), signature: z.string() })).max(100);

export type Signature = z.output<typeof signaturesSchema>[number];

/** Something with its signatures. */
export interface Signed {
  /** As messages call it. */
  readonly name: string;
  readonly message: string;
  readonly signatures: readonly Signature[];
}

/** The signatures by these keys, after those by any others. Ed25519 signs the same message alike every time. */
export function signedBy(keys: readonly SigningKey[], { message, signatures }: Omit<Signed, "name">): Signature[] {
  const byKey = new Map(signatures.map((signature) => [signature.keyId, signature]));
  for (const { id, privateKey } of keys)
    byKey.set(id, { keyId: id, signature: sign(null, Buffer.from(message), privateKey).toString("base64") });
  return [...byKey.values()];
}

/** The id of a key whose signature holds. */
export function verifySigned({ name, message, signatures }: Signed, keys: readonly PublicKey[]): Outcome<string> {
  if (signatures.length === 0)
    return refuse("SIGNATURE_MISSING", `${name} is not signed.`, { help: "Publish it with --key." });
  const claims = keys.flatMap((key) =>
    signatures
      .filter(({ keyId }) => keyId === key.id)
      .slice(0, 1)
      .map(({ signature }) => ({ key, signature })),
  );
  const valid = claims.find(({ key, signature }) =>
    verify(null, Buffer.from(message), key.publicKey, Buffer.from(signature, "base64")),
  );
  if (valid) return succeed(valid.key.id);
  if (claims.length > 0) {
    const help = "Find out who changed it, and publish again from a trusted build.";
    return refuse("SIGNATURE_INVALID", `${name} was changed after key ${claims[0]?.key.id} signed it.`, { help });
  }
  const signers = listOf(signatures.slice(0, 3).map(({ keyId }) => keyId.slice(0, 16)));
  const trusted = listOf(
    keys.map(({ id }) => id),
    "or",
  );
  return refuse("SIGNATURE_UNTRUSTED", `${name} is signed by key ${signers}, not by ${trusted}.`, {
    help: "If that key is yours, add it with --public-key. Otherwise publish again with a trusted key.",
  });
}

/** A `.sig` file. */
export function parseSignatures({ file, text }: SourceText): Outcome<Signature[]> {
  try {
    return succeed(signaturesSchema.parse(JSON.parse(text)));
  } catch {
    return refuse("SIGNATURE_INVALID", `${file} is not a list of signatures.`, {
      help: "Publish the artifact again with --key.",
    });
  }
}
