import { createPrivateKey, X509Certificate } from "node:crypto";
import { resolve } from "node:path";
import { createSecureContext } from "node:tls";
import { MAX_CONFIG_BYTES } from "../../config/limits.js";
import { type Diagnostic, fail, type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import { messageOf, problem } from "../../diagnostics/problem.js";
import { readTextFile } from "../../diagnostics/text-file.js";
import type { TlsSettings } from "../subgraphs/transport-settings.js";
import { type ConfigFile, placeOf } from "./config-file.js";

type Part = keyof TlsSettings;

interface Fault {
  readonly part: Part;
  /** Follows the key's name. It never quotes the value. */
  readonly message: string;
  readonly help: string;
  readonly severity?: "warning";
}

const parts: readonly Part[] = ["ca", "cert", "key"];

/** A mangled key must not be taken for a path, which an error would print. */
const isContent = (value: string) => /-----|\n|^[A-Za-z0-9+/=\s]{120,}$/.test(value);

async function textOf(file: ConfigFile, path: readonly string[], value: string): Promise<Outcome<string>> {
  // A variable often holds its line ends as `\n`.
  if (isContent(value)) return succeed(value.replaceAll("\\n", "\n"));
  const [namedAt] = placeOf(file, path);
  const options = { maxBytes: MAX_CONFIG_BYTES, ...(namedAt && { namedAt }) };
  const read = await readTextFile(resolve(file.folder, value.replaceAll("\\", "/")), options);
  return read.ok ? succeed(read.value.text) : read;
}

/** Undefined unless there is one at least and all are sound. Node skips a bad `ca` without a word. */
function certificatesIn(text: string): X509Certificate[] | undefined {
  try {
    const blocks = text.split(/(?=-----BEGIN (?:TRUSTED )?CERTIFICATE-----)/);
    const found = blocks.filter((block) => block.includes("CERTIFICATE-----")).map((pem) => new X509Certificate(pem));
    return found.length > 0 ? found : undefined;
  } catch {
    return undefined;
  }
}

function notCertificates(part: Part): Fault {
  const help = "Give whole certificates, each from -----BEGIN CERTIFICATE----- to its END line.";
  return { part, message: "is not a PEM certificate, or holds a damaged one", help };
}

function identityFault(cert: string, key: string): Fault | undefined {
  const [leaf] = certificatesIn(cert) ?? [];
  if (!leaf) return notCertificates("cert");
  if (key.includes("ENCRYPTED")) {
    return { part: "key", message: "is encrypted", help: "Decrypt it: openssl pkey -in old.key -out new.key" };
  }
  try {
    if (!leaf.checkPrivateKey(createPrivateKey(key))) {
      const help = "Give the key that the certificate was issued for, and put that certificate first in its chain.";
      return { part: "key", message: "does not belong to the certificate", help };
    }
    createSecureContext({ cert, key });
  } catch (error) {
    const help = "Give a PEM private key, from its -----BEGIN line to its END line.";
    return { part: "key", message: `is not a usable private key (${messageOf(error)})`, help };
  }
  if (Date.parse(leaf.validTo) > Date.now()) return undefined;
  return { part: "cert", message: `expired on ${leaf.validTo}`, help: "Renew it and restart.", severity: "warning" };
}

function faultIn({ ca, cert, key }: TlsSettings): Fault | undefined {
  if (ca !== undefined && !certificatesIn(ca)) return notCertificates("ca");
  if (cert !== undefined && key !== undefined) return identityFault(cert, key);
  const help = "Give both cert and key, or neither.";
  if (cert !== undefined) return { part: "cert", message: "has no key beside it", help };
  return key === undefined ? undefined : { part: "key", message: "has no cert beside it", help };
}

/** Reads the `tls` section at `path`, lays it over `inherited`, and checks that the whole can be used. */
export async function readTls(
  file: ConfigFile,
  path: readonly string[],
  written: TlsSettings,
  inherited: TlsSettings | undefined,
): Promise<Outcome<TlsSettings>> {
  const tls: Partial<Record<Part, string | undefined>> = { ...inherited };
  for (const part of parts) {
    const value = written[part];
    if (value === undefined) continue;
    const text = await textOf(file, [...path, part], value);
    if (!text.ok) return text;
    tls[part] = text.value;
  }
  const fault = faultIn(tls);
  if (!fault) return succeed(tls);
  const { part, message, ...details } = fault;
  const key = [...path, part];
  const found: Diagnostic = problem("SUBGRAPH_TLS_INVALID", `${key.join(".")} ${message}.`, {
    ...details,
    locations: placeOf(file, key),
  });
  return fault.severity ? succeed(tls, [found]) : fail([found]);
}
