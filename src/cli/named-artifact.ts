import type { Artifact } from "../artifact/artifact.js";
import { readArtifact } from "../artifact/read.js";
import { fail, type Outcome } from "../diagnostics/diagnostic.js";

/** `--artifact` is often left at its default, so a missing file usually means that nothing was composed. */
export function withComposeAdvice<Value>(read: Outcome<Value>): Outcome<Value> {
  if (read.ok) return read;
  const help = "Run `graphweld compose` first, or name the artifact with --artifact.";
  return fail(read.diagnostics.map((found) => (found.code === "FILE_NOT_FOUND" ? { ...found, help } : found)));
}

/** Reads what `--artifact` names. */
export async function readNamedArtifact(reference: string): Promise<Outcome<Artifact>> {
  return withComposeAdvice(await readArtifact(reference));
}
