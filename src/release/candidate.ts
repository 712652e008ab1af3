import { buildApiSchema } from "../artifact/api-schema.js";
import { serializeArtifact } from "../artifact/artifact.js";
import { fileReader } from "../artifact/files.js";
import { readRelease } from "../artifact/read.js";
import { resolveReference } from "../artifact/reference.js";
import type { Release } from "../artifact/release.js";
import { type Outcome, succeed } from "../diagnostics/diagnostic.js";

/** An artifact to publish, with the text to store: its own, or for plain SDL, that of an artifact around it. */
export async function readCandidate(reference: string): Promise<Outcome<Pick<Release, "artifact" | "text">>> {
  const read = await readRelease(await resolveReference(reference), { read: fileReader(), publicKeys: [] });
  if (!read.ok) return read;
  const { artifact, text } = read.value;
  const api = buildApiSchema(artifact.supergraphSdl);
  return api.ok
    ? succeed({ artifact, text: text.trimStart().startsWith("{") ? text : serializeArtifact(artifact) })
    : api;
}
