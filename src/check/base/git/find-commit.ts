import { type Failure, type Outcome, succeed } from "../../../diagnostics/diagnostic.js";
import { problem, refuse } from "../../../diagnostics/problem.js";
import { closest } from "../../../diagnostics/wording.js";
import type { Repository } from "./repository.js";
import { askGit, gitList } from "./run-git.js";

export interface BaseCommit {
  readonly commit: string;
  /** The ref has moved on since this branch left it, at `commit`. */
  readonly isMergeBase: boolean;
}

async function objectNamed({ root }: Repository, name: string): Promise<string | undefined> {
  // No ref starts with a dash, so nothing that git could take for an option is passed on.
  if (/^-|\p{Cc}/u.test(name)) return undefined;
  const { status, stdout } = await askGit(root, ["rev-parse", "--verify", "--quiet", name]);
  return status === 0 ? /^[0-9a-f]{40,64}(?=\n$)/.exec(stdout)?.[0] : undefined;
}

async function commitNamed(repository: Repository, ref: string): Promise<string | undefined> {
  const object = await objectNamed(repository, ref);
  return object && objectNamed(repository, `${object}^{commit}`);
}

const shellWord = (word: string) => (/^[\w./:+@=-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

/** The arguments of a `git fetch` after which `name` resolves, even in a clone of a single branch. */
function sourceOf(name: string, remotes: readonly string[], fallback: string): string[] {
  const short = name.replace(/^(refs\/)?remotes\//, "");
  const remote = remotes.find((each) => short.startsWith(`${each}/`));
  if (remote) return [remote, `+refs/heads/${short.slice(remote.length + 1)}:refs/remotes/${short}`];
  if (/^[0-9a-f]{40,64}$/.test(name)) return [fallback, name];
  // A server takes no abbreviated id.
  if (/^[0-9a-f]{7,}$/.test(name)) return [fallback, `+refs/heads/*:refs/remotes/${fallback}/*`];
  if (/^v?\d+(\.|$)/.test(name)) return [fallback, "tag", name];
  return [fallback, `${name}:${name}`];
}

async function fetchCommand(repository: Repository, ref: string, needsHistory: boolean): Promise<string | undefined> {
  const remotes = await gitList(repository.root, ["remote"]);
  const fallback = remotes.includes("origin") ? "origin" : remotes[0];
  const name = ref.replace(/([~^]|@\{).*$/s, "");
  if (!fallback || !/^[^-+\s:*?[\\][^\s:*?[\\]*$/.test(name) || name.includes("..")) return undefined;
  const isKnown = (await commitNamed(repository, name)) !== undefined;
  if (isKnown && !repository.isShallow) return undefined;
  const depth = !repository.isShallow ? [] : needsHistory || name !== ref ? ["--unshallow"] : ["--depth=1"];
  const source = isKnown
    ? [remotes.find((remote) => name.startsWith(`${remote}/`)) ?? fallback]
    : sourceOf(name, remotes, fallback);
  return ["git", "fetch", ...depth, ...source].map(shellWord).join(" ");
}

/** All of a remote's branches start alike, which must not make them look like slips for each other. */
function similarRef(ref: string, known: readonly string[]): string | undefined {
  const [branch = ref] = ref.split("/").slice(-1);
  const byBranch = new Map(known.map((name) => [name.slice(name.lastIndexOf("/") + 1), name]));
  const prefix = ref.slice(0, -branch.length);
  const meant = closest(branch, byBranch.keys());
  return meant && (known.includes(prefix + meant) ? prefix + meant : byBranch.get(meant));
}

async function missing(repository: Repository, ref: string, needsHistory: boolean): Promise<Failure> {
  const format = "--format=%(refname:lstrip=2)";
  const known = await gitList(repository.root, ["for-each-ref", format, "refs/heads", "refs/remotes", "refs/tags"]);
  const similar = similarRef(ref, known);
  const guess = similar ? `Did you mean ${similar}? ` : "";
  const fetch = await fetchCommand(repository, ref, needsHistory);
  if (fetch && repository.isShallow) {
    const help = `${guess}To fetch it, run: ${fetch}`;
    return refuse("BASE_NOT_FETCHED", `This clone is shallow, and does not have ${ref}.`, { help });
  }
  const advice = fetch ? `If it has not been fetched, run: ${fetch}` : "Give a branch, tag or commit, or an artifact.";
  return refuse("BASE_NOT_FOUND", `${ref} is not a commit in this repository, or an artifact file.`, {
    help: guess + advice,
  });
}

/** The commit that a ref names. */
export async function findCommit(repository: Repository, ref: string): Promise<Outcome<BaseCommit>> {
  const commit = await commitNamed(repository, ref);
  return commit ? succeed({ commit, isMergeBase: false }) : missing(repository, ref, false);
}

/** The last commit of a ref that the work tree has taken in. What the ref gained since is not this branch's doing. */
export async function findMergeBase(repository: Repository, ref: string): Promise<Outcome<BaseCommit>> {
  // While a merge is under way, the work tree already holds both of its sides.
  const [tip, ...sides] = await Promise.all([ref, "HEAD", "MERGE_HEAD"].map((name) => commitNamed(repository, name)));
  if (!tip) return missing(repository, ref, true);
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
