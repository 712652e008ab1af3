import type { Outcome } from "../diagnostics/diagnostic.js";
import { displayPath, displayUrl } from "../diagnostics/source.js";
import { readTextFile } from "../diagnostics/text-file.js";
import type { Artifact } from "./artifact.js";
import { parseArtifact } from "./parse.js";

export const MAX_ARTIFACT_BYTES = 256 * 1024 * 1024;
const FETCH_TIMEOUT_MS = 30_000;

export interface ArtifactReadOptions {
  /** For a URL: the milliseconds that the whole download may take. */
  readonly timeout?: number;
  readonly maxBytes?: number;
  readonly signal?: AbortSignal;
}

/** Of any scheme, so that `s3://…` is refused as an address and not looked for as a file. */
export function isUrl(reference: string): boolean {
  return /^[a-z][a-z0-9+.-]+:\/\//i.test(reference);
}

/** A reference as output shows it, without credentials. */
export function nameOfArtifact(reference: string): string {
  if (!isUrl(reference)) return displayPath(reference);
  // A password with an unescaped / or # makes the address invalid, and hides where the host starts.
  return displayUrl(URL.canParse(reference) ? reference : reference.replace(/\/\/.*@/s, "//"));
}

/** Reads and verifies the artifact, or plain supergraph SDL, that a path or an http(s) URL names. */
export async function readArtifact(reference: string, options: ArtifactReadOptions = {}): Promise<Outcome<Artifact>> {
  const { timeout = FETCH_TIMEOUT_MS, maxBytes = MAX_ARTIFACT_BYTES, signal } = options;
  const source = isUrl(reference)
    ? await (await import("./download.js")).download(reference, nameOfArtifact(reference), {
        timeout,
        maxBytes,
        signal,
      })
    : await readTextFile(reference, { maxBytes });
  return source.ok ? parseArtifact(source.value) : source;
}
