import type { Artifact } from "../artifact/artifact.js";
import { readArtifact } from "../artifact/read.js";
import { fail, type Outcome } from "../diagnostics/diagnostic.js";

/** Reads what `--artifact` names, which is often its default. */
export async function readNamedArtifact(reference: string): Promise<Outcome<Artifact>> {
  const artifact = await readArtifact(reference);
  if (artifact.ok) return artifact;
  const help = "Run `graphweld compose` first, or name the artifact with --artifact.";
  return fail(artifact.diagnostics.map((found) => (found.code === "FILE_NOT_FOUND" ? { ...found, help } : found)));
}
