import type { PublicKey, SigningKey } from "../../artifact/signing/keys.js";
import type { Outcome } from "../../diagnostics/diagnostic.js";

export const PUBLIC_KEY_FLAG = "--public-key <file>";

/** A variable that is set but empty is kept, and refused: it is usually a secret that this job was not given. */
function givenBy(flag: string, values: readonly string[] | undefined, variable: string): [readonly string[], string] {
  const inherited = process.env[variable];
  return values ? [values, flag] : [inherited === undefined ? [] : [inherited], variable];
}

export async function signingKeysFrom(values: readonly string[] | undefined): Promise<Outcome<SigningKey[]>> {
  return (await import("../../artifact/signing/keys.js")).readSigningKeys(...givenBy("--key", values, "GRAPHWELD_KEY"));
}

export async function publicKeysFrom(values: readonly string[] | undefined): Promise<Outcome<PublicKey[]>> {
  const { readPublicKeys } = await import("../../artifact/signing/keys.js");
  return readPublicKeys(...givenBy("--public-key", values, "GRAPHWELD_PUBLIC_KEY"));
}
