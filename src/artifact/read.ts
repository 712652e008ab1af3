import type { Outcome } from "../diagnostics/diagnostic.js";
import { readTextFile } from "../diagnostics/text-file.js";
import type { Artifact } from "./artifact.js";
import { parseArtifact } from "./parse.js";

export const MAX_ARTIFACT_BYTES = 256 * 1024 * 1024;

/** Reads an artifact file, or a plain supergraph SDL file, and verifies it. */
export async function readArtifact(path: string): Promise<Outcome<Artifact>> {
  const source = await readTextFile(path, { maxBytes: MAX_ARTIFACT_BYTES });
  return source.ok ? parseArtifact(source.value) : source;
}
