import { type Outcome, succeed } from "../../../diagnostics/diagnostic.js";
import { problem, refuse } from "../../../diagnostics/problem.js";
import { fetchCommand, missingRef } from "./missing-ref.js";
import { commitNamed, type Repository } from "./repository.js";
import { gitList } from "./run-git.js";

export interface BaseCommit {
  readonly commit: string;
  /** The ref has moved on since this branch left it, at `commit`. */
  readonly isMergeBase: boolean;
}

/** The commit that a ref names. */
export async function findCommit(repository: Repository, ref: string): Promise<Outcome<BaseCommit>> {
  const commit = await commitNamed(repository, ref);
  return commit ? succeed({ commit, isMergeBase: false }) : missingRef(repository, ref, false);
}

/** The last commit of a ref that the work tree has taken in. What the ref gained since is not this branch's doing. */
export async function findMergeBase(repository: Repository, ref: string): Promise<Outcome<BaseCommit>> {
  // While a merge is under way, the work tree already holds both of its sides.
  const [tip, ...sides] = await Promise.all([ref, "HEAD", "MERGE_HEAD"].map((name) => commitNamed(repository, name)));
  if (!tip) return missingRef(repository, ref, true);
  const heads = sides.filter((commit) => commit !== undefined);
  const [commit] = heads.length > 0 ? await gitList(repository.root, ["merge-base", tip, ...heads]) : [];
  if (commit) return succeed({ commit, isMergeBase: commit !== tip });

  if (repository.isShallow) {
    const message = `This clone is shallow, and does not reach back to where this branch left ${ref}.`;
    const fetch = (await fetchCommand(repository, ref, true)) ?? "git fetch --unshallow";
    return refuse("BASE_NOT_FETCHED", message, { help: `To fetch the history, run: ${fetch}` });
  }
  const unrelated = problem("BASE_UNRELATED", `${ref} shares no history with this branch, so it is taken as it is.`, {
    severity: "warning",
    help: "Check that it is the branch that this one will be merged into.",
  });
  return succeed({ commit: tip, isMergeBase: false }, [unrelated]);
}
