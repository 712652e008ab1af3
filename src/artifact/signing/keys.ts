import { createHash, createPrivateKey, createPublicKey, generateKeyPairSync, type KeyObject } from "node:crypto";
import { allOf, type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import { refuse } from "../../diagnostics/problem.js";
import { displayPath } from "../../diagnostics/source.js";
import { readTextFile } from "../../diagnostics/text-file.js";

export interface PublicKey {
  /** The first 16 hex digits of the SHA-256 of the key in DER. */
  readonly id: string;
  readonly publicKey: KeyObject;
}

export interface SigningKey extends PublicKey {
  readonly privateKey: KeyObject;
}

const MAX_KEY_FILE_BYTES = 1024 * 1024;
const pemBlock = /-----BEGIN ([A-Z ]+)-----(.*?)-----END \1-----/gs;
const help = "Give the PEM file that `graphweld keygen` wrote, or its text.";

function identify(publicKey: KeyObject): PublicKey {
  return {
    id: createHash("sha256")
      .update(publicKey.export({ type: "spki", format: "der" }))
      .digest("hex")
      .slice(0, 16),
    publicKey,
  };
}

export function generateKeys(): { id: string; privatePem: string; publicPem: string } {
  const { privateKey, publicKey } = generateKeyPairSync("ed25519");
  return {
    id: identify(publicKey).id,
    privatePem: String(privateKey.export({ type: "pkcs8", format: "pem" })),
    publicPem: String(publicKey.export({ type: "spki", format: "pem" })),
  };
}

/** A variable may hold PEM as it is, on one line, or in base64. Any other value is a path. */
export function pemIn(value: string): string | undefined {
  return [value, Buffer.from(value, "base64").toString("latin1")].find((text) => text.includes("-----BEGIN "));
}

/** No message may repeat what could be a key. */
async function textOf(value: string, origin: string): Promise<Outcome<{ text: string; name: string }>> {
  const inline = pemIn(value);
  if (inline) return succeed({ text: inline, name: origin });
  if (value.trim() === "")
    return refuse("KEY_INVALID", `${origin} is empty.`, { help: "In CI, check that this job may read the secret." });
  const file = await readTextFile(value, { maxBytes: MAX_KEY_FILE_BYTES });
  if (file.ok) return succeed({ text: file.value.text, name: file.value.file });
  const mayBeKey = /[\w+/]{40}/.test(value.replaceAll("/", value.includes(".") ? " " : "/")) || value.includes("\n");
  const isMissing = file.diagnostics[0]?.code === "FILE_NOT_FOUND";
  if (isMissing && !mayBeKey) return file;
  return refuse(
    "KEY_INVALID",
    `${mayBeKey ? origin : displayPath(value)} is neither a key in PEM nor a file that holds one.`,
    { help },
  );
}

async function readKeys(value: string, origin: string, kind: "PRIVATE" | "PUBLIC"): Promise<Outcome<KeyObject[]>> {
  const read = await textOf(value, origin);
  if (!read.ok) return read;
  const { text, name } = read.value;
  const invalid = (fault: string, advice = help) => refuse("KEY_INVALID", `${name} ${fault}.`, { help: advice });
  const keys = [...text.matchAll(pemBlock)].map(([, label = "", body = ""]): Outcome<KeyObject> => {
    if (label === "PRIVATE KEY" && kind === "PUBLIC")
      return invalid("is a private key", "Give the .pub file, and keep the private key where releases are made.");
    if (label === "PUBLIC KEY" && kind === "PRIVATE") return invalid("is a public key", "Signing takes the .key file.");
    try {
      const der = Buffer.from(body.replace(/\\[rn]|\s/g, ""), "base64");
      const key =
        kind === "PUBLIC"
          ? createPublicKey({ key: der, format: "der", type: "spki" })
          : createPrivateKey({ key: der, format: "der", type: "pkcs8" });
      return key.asymmetricKeyType === "ed25519"
        ? succeed(key)
        : invalid(`is a key for ${key.asymmetricKeyType}, not Ed25519`);
    } catch {
      return invalid(label === `${kind} KEY` ? "holds a damaged key" : `holds a key in another form (${label})`);
    }
  });
  return keys.length > 0 ? allOf(keys) : invalid("holds no key in PEM");
}

/** Each value is a file or PEM text, and may hold several keys. `origin` is the flag or variable that gave them. */
export async function readPublicKeys(values: readonly string[], origin: string): Promise<Outcome<PublicKey[]>> {
  const keys = allOf(await Promise.all(values.map((value) => readKeys(value, origin, "PUBLIC"))));
  return keys.ok ? succeed(keys.value.flat().map(identify)) : keys;
}

export async function readSigningKeys(values: readonly string[], origin: string): Promise<Outcome<SigningKey[]>> {
  const keys = allOf(await Promise.all(values.map((value) => readKeys(value, origin, "PRIVATE"))));
  return keys.ok
    ? succeed(keys.value.flat().map((privateKey) => ({ ...identify(createPublicKey(privateKey)), privateKey })))
    : keys;
}
