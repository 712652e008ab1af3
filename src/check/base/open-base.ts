import { resolve } from "node:path";
import { isUrl } from "../../artifact/files.js";
import { resolveReference } from "../../artifact/reference.js";
import { channelNamesIn } from "../../artifact/store/read-store.js";
import { diskTree } from "../../compose/sources/file-tree.js";
import type { Outcome } from "../../diagnostics/diagnostic.js";
import { refuse } from "../../diagnostics/problem.js";
import { isStandardInput } from "../../diagnostics/text-file.js";
import { type ArtifactBase, openArtifact } from "./artifact-base.js";
import { type CommitBase, openCommit } from "./commit-base.js";

const LOOKS_LIKE_A_PATH = /^(\.{0,2}[\\/]|[a-z]:[\\/])|\.(json|graphqls?|gql)$|#/i;

/** What a command's argument names: a URL, an existing file or store, or else a git ref. `git:REF` is always a ref. */
export async function openBase(
  reference: string,
  { config, useMergeBase }: { readonly config: string; readonly useMergeBase: boolean },
): Promise<Outcome<ArtifactBase | CommitBase>> {
  if (isUrl(reference) || isStandardInput(reference)) return openArtifact(reference);
  const ref = reference.replace(/^git:/, "");
  if (ref.trim() === "") {
    const help = "Give a git ref, or an artifact's path or URL. In CI, check that the variable which holds it is set.";
    return refuse("USAGE", "The name of the graph to compare with is empty.", { help });
  }
  if (ref !== reference) return openCommit(ref, config, useMergeBase);

  // A folder may well share its name with a branch.
  if ((await diskTree.entryAt(resolve(reference)))?.isFolder === false) return openArtifact(reference);
  if ((await channelNamesIn((await resolveReference(reference)).address)).length > 0) return openArtifact(reference);
  const commit = await openCommit(ref, config, useMergeBase);
  return commit.ok || !LOOKS_LIKE_A_PATH.test(reference) ? commit : openArtifact(reference);
}
