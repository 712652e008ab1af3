import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { isUrl } from "../artifact/files.js";
import { nameOfArtifact, readArtifact } from "../artifact/read.js";
import { MAX_CONFIG_BYTES } from "../config/limits.js";
import type { Outcome } from "../diagnostics/diagnostic.js";
import { readTextFile } from "../diagnostics/text-file.js";
import type { Draft } from "./draft.js";
import { fromRepository } from "./from-repository.js";
import { fromRover } from "./from-rover.js";
import { fromSupergraph } from "./from-supergraph.js";
import { fromUrls } from "./from-urls.js";

export async function draftFromConfig(path: string, folder: string): Promise<Outcome<Draft>> {
  const source = await readTextFile(path, { maxBytes: MAX_CONFIG_BYTES });
  return source.ok ? fromRover(source.value, path, folder) : source;
}

/** Drafts a config for `folder` from whichever kind of source the arguments name. */
export async function draftFrom(sources: readonly string[], cwd: string, folder: string): Promise<Outcome<Draft>> {
  const [first] = sources;
  if (first === undefined) return fromRepository(cwd, folder);
  const reference = isUrl(first) ? first : resolve(cwd, first);
  if (sources.length > 1 || (first.includes("=") && !isUrl(first) && !existsSync(reference))) return fromUrls(sources);

  if (/\.ya?ml$/i.test(first) && !isUrl(first)) return draftFromConfig(reference, folder);
  const artifact = await readArtifact(reference);
  return artifact.ok ? fromSupergraph(artifact.value, nameOfArtifact(reference), folder) : artifact;
}
