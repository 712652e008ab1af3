import { existsSync } from "node:fs";
import { readArtifact } from "../../artifact/read.js";
import { type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import { refuse } from "../../diagnostics/problem.js";

const VERSION_OR_DIGEST = /^(sha256:)?[0-9a-f]{4,64}$/i;

/** A bare word names a graph only if there is one by that name. */
function namesGraph(text: string): boolean {
  return !VERSION_OR_DIGEST.test(text) && (/[/\\#]|\.(json|graphqls?|gql)$/i.test(text) || existsSync(text));
}

/** The version that `status --expect` names: itself, or that of an artifact or of a store's channel. */
export async function expectedVersion(given: string | undefined): Promise<Outcome<string | undefined>> {
  const text = given?.trim();
  if (text === "")
    return refuse("USAGE", "--expect is empty.", { help: "In CI, check that the variable which holds it is set." });
  if (text === undefined || !namesGraph(text)) return succeed(text);

  const artifact = await readArtifact(text);
  return artifact.ok ? succeed(artifact.value.version) : artifact;
}
