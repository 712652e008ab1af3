import { createPublicKey, createSecretKey, type KeyObject } from "node:crypto";
import { resolve } from "node:path";
import { pemIn } from "../../../artifact/signing/keys.js";
import { type Outcome, succeed } from "../../../diagnostics/diagnostic.js";
import { problem, refuse } from "../../../diagnostics/problem.js";
import { readTextFile } from "../../../diagnostics/text-file.js";
import { type ConfigFile, placeOf } from "../../config/config-file.js";
import { rsaAlgorithms, secretAlgorithms } from "../../config/sections/auth.js";
import type { KeySource } from "./keys.js";

const MIN_SECRET_BYTES = 32;
const MIN_RSA_BITS = 2048;
const MAX_KEY_FILE_BYTES = 1024 * 1024;
const GIVE_PEM = "Give the issuer's public key or certificate, as PEM text or as a path from gateway.yaml.";

const algorithmsByKind = new Map<string | undefined, readonly string[]>([
  ["rsa", rsaAlgorithms],
  ["prime256v1", ["ES256"]],
  ["secp384r1", ["ES384"]],
  ["secp521r1", ["ES512"]],
  ["ed25519", ["EdDSA", "Ed25519"]],
]);

export function secretKey(secret: string, file: ConfigFile): Outcome<KeySource> {
  const locations = placeOf(file, ["auth", "jwt", "secret"]);
  if (secret.includes("-----BEGIN ")) {
    const help = "Give it as public_key. As a secret, it would let whoever knows it sign tokens.";
    return refuse("JWT_KEY_INVALID", "auth.jwt.secret holds a key in PEM.", { locations, help });
  }
  const keys = [createSecretKey(secret, "utf8")];
  const short = problem("JWT_SECRET_SHORT", `auth.jwt.secret has fewer than ${MIN_SECRET_BYTES} bytes.`, {
    severity: "warning",
    locations,
    help: "Use a random secret, such as the output of `openssl rand -base64 32`.",
  });
  const warnings = Buffer.byteLength(secret) < MIN_SECRET_BYTES ? [short] : [];
  return succeed({ algorithms: secretAlgorithms, current: () => keys }, warnings);
}

/** A variable may hold PEM on one line, which OpenSSL does not read. */
function parsePem(label: string, body: string): KeyObject | undefined {
  const lines = body.replace(/\\[rn]|\s/g, "").replace(/.{1,64}/g, "$&\n");
  try {
    return createPublicKey(`-----BEGIN ${label}-----\n${lines}-----END ${label}-----\n`);
  } catch {
    return undefined;
  }
}

/** No message repeats the value, which may be a secret that was given in the wrong place. */
export async function publicKey(value: string, file: ConfigFile): Promise<Outcome<KeySource>> {
  const locations = placeOf(file, ["auth", "jwt", "public_key"]);
  const invalid = (fault: string, help = GIVE_PEM) =>
    refuse("JWT_KEY_INVALID", `auth.jwt.public_key ${fault}.`, { locations, help });

  let text = pemIn(value);
  if (text === undefined) {
    const read = await readTextFile(resolve(file.folder, value), { maxBytes: MAX_KEY_FILE_BYTES });
    if (!read.ok) return invalid("is neither PEM text nor the path of a file that can be read");
    text = read.value.text;
  }
  if (text.includes("PRIVATE KEY-----")) {
    return invalid("is a private key", "Give its public half, which `openssl pkey -pubout` prints.");
  }
  const blocks = [...text.matchAll(/-----BEGIN ([A-Z ]+)-----(.*?)-----END \1-----/gs)];
  if (blocks.length > 1) return invalid("holds several keys", "Keep the one that signs tokens, or use jwks_url.");
  const [, label = "", body = ""] = blocks[0] ?? [];
  const key = parsePem(label, body);
  if (!key) return invalid("holds no whole key in PEM");

  const { namedCurve, modulusLength = MIN_RSA_BITS } = key.asymmetricKeyDetails ?? {};
  const kind = namedCurve ?? key.asymmetricKeyType;
  const algorithms = algorithmsByKind.get(kind);
  const help = `Use an RSA key of at least ${MIN_RSA_BITS} bits, or a P-256, P-384, P-521 or Ed25519 key.`;
  if (!algorithms) return invalid(`is a key for ${kind}`, help);
  if (modulusLength < MIN_RSA_BITS) return invalid(`has only ${modulusLength} bits`, help);
  return succeed({ algorithms, current: () => [key] });
}
