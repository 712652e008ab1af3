import { type Outcome, succeed } from "../diagnostics/diagnostic.js";
import { refuse } from "../diagnostics/problem.js";
import type { Artifact } from "./artifact.js";
import { type FetchOptions, fileReader, isUrl, nameOf, type ReadFile } from "./files.js";
import { type Reference, resolveReference } from "./reference.js";
import { type ReadContext, type Release, readArtifactFile } from "./release.js";
import { readCurrent } from "./store/read-store.js";

export interface ArtifactReadOptions extends FetchOptions {
  readonly maxBytes?: number;
}

/** A reference as output shows it: without credentials, and with its channel. */
export function nameOfArtifact(reference: string): string {
  const channel = isUrl(reference) ? /#[\w.-]+$/.exec(reference)?.[0] : undefined;
  return nameOf(reference) + (channel ?? "");
}

function absent(address: string) {
  const name = nameOf(address);
  if (!isUrl(address))
    return refuse("FILE_NOT_FOUND", `${name} does not exist.`, {
      help: "Check the path, which is relative to the working directory.",
    });
  return refuse("ARTIFACT_UNREACHABLE", `${name} could not be fetched: it answered 404 Not Found.`, {
    help: "Check that the address is that of an artifact's own file, or of a store.",
  });
}

/** Reads and verifies the artifact that a reference leads to. */
export async function readRelease(
  { kind, address, channel }: Reference,
  context: ReadContext,
): Promise<Outcome<Release>> {
  if (kind === "store") return readCurrent(address, channel, context);
  const file = await readArtifactFile(address, context);
  if (file.ok && file.value) return succeed(file.value);
  const failure = file.ok ? absent(address) : file;
  if (kind === "file") return failure;

  // A server answers for a store's folder with an error, or with a listing that is no artifact.
  if (failure.diagnostics.some(({ code }) => code.startsWith("SIGNATURE_"))) return failure;
  const stored = await readCurrent(address, channel, context);
  const isNoStore = stored.diagnostics.some(({ code }) =>
    /^(CHANNEL_NOT_FOUND|CHANNEL_CORRUPT|ARTIFACT_UNREACHABLE)$/.test(code),
  );
  return isNoStore ? failure : stored;
}

/**
 * Reads and verifies an artifact, or plain supergraph SDL. The reference is a path or an http(s) URL, of the file or of
 * a store with an optional `#channel`.
 */
export async function readArtifact(reference: string, options: ArtifactReadOptions = {}): Promise<Outcome<Artifact>> {
  const { maxBytes = Number.POSITIVE_INFINITY } = options;
  const readFile = fileReader(options);
  const read: ReadFile = (address, limit) => readFile(address, Math.min(limit, maxBytes));
  const release = await readRelease(await resolveReference(reference), { read, publicKeys: [] });
  return release.ok ? succeed(release.value.artifact) : release;
}
