import type { Failure } from "../../../diagnostics/diagnostic.js";
import { refuse } from "../../../diagnostics/problem.js";
import { closest, listOf } from "../../../diagnostics/wording.js";
import { commitNamed, type Repository } from "./repository.js";
import { gitList } from "./run-git.js";

/** `origin/main` of `origin/main~2`. */
const nameIn = (ref: string) => ref.replace(/([~^]|@\{).*$/s, "");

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

export async function fetchCommand(
  repository: Repository,
  ref: string,
  needsHistory: boolean,
): Promise<string | undefined> {
  const remotes = await gitList(repository.root, ["remote"]);
  const fallback = remotes.includes("origin") ? "origin" : remotes[0];
  const name = nameIn(ref);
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

/** The remote that a ref is of, if any. `feature/login` has the same form, so one that is absent must be a usual one. */
function remoteBranchIn(ref: string, remotes: readonly string[]): { remote: string; branch: string } | undefined {
  const name = nameIn(ref).replace(/^(refs\/)?remotes\//, "");
  const remote = [...remotes, "origin", "upstream"].find((each) => name.startsWith(`${each}/`));
  return remote === undefined ? undefined : { remote, branch: name.slice(remote.length + 1) };
}

function withoutRemote(ref: string, remote: string, remotes: readonly string[], instead: string | undefined): Failure {
  const has = remotes.length > 0 ? `no remote named ${remote}, only ${listOf(remotes)}` : "no remotes";
  const add = `git remote add ${remote} URL && git fetch ${remote}`;
  return refuse("BASE_NOT_FOUND", `${ref} does not exist, as this repository has ${has}.`, {
    help: `Give ${instead ? `${instead} instead` : "a local branch"}. Or, to add the remote, run: ${add}`,
  });
}

/** Why a ref names no commit, and what would make it name one. */
export async function missingRef(repository: Repository, ref: string, needsHistory: boolean): Promise<Failure> {
  const format = "--format=%(refname:lstrip=2)";
  const known = await gitList(repository.root, ["for-each-ref", format, "refs/heads", "refs/remotes", "refs/tags"]);
  const remotes = await gitList(repository.root, ["remote"]);
  const { remote, branch = "" } = remoteBranchIn(ref, remotes) ?? {};
  const isUnknown = remote !== undefined && !known.includes(`${remote}/${branch}`);
  if (isUnknown && !remotes.includes(remote)) {
    const elsewhere = remotes.map((other) => `${other}/${branch}`);
    const instead = [...elsewhere, branch].find((name) => known.includes(name));
    return withoutRemote(ref, remote, remotes, instead ?? elsewhere[0]);
  }

  // A local branch of the same name is no slip of the hand, and may be far behind the remote's.
  const similar = similarRef(ref, isUnknown ? known.filter((name) => name.startsWith(`${remote}/`)) : known);
  const guess = similar ? `Did you mean ${similar}? ` : "";
  const fetch = await fetchCommand(repository, ref, needsHistory);

  if (fetch && repository.isShallow) {
    const help = `${guess}To fetch it, run: ${fetch}`;
    return refuse("BASE_NOT_FETCHED", `This clone is shallow, and does not have ${ref}.`, { help });
  }
  if (fetch && isUnknown) {
    return refuse(
      "BASE_NOT_FOUND",
      `This clone has not fetched a branch ${branch} from ${remote}, so it has no ${ref}.`,
      {
        help: `${guess}To fetch it, run: ${fetch}`,
      },
    );
  }
  const advice = fetch ? `If it has not been fetched, run: ${fetch}` : "Give a branch, tag or commit, or an artifact.";
  return refuse("BASE_NOT_FOUND", `${ref} is not a commit in this repository, or an artifact file.`, {
    help: guess + advice,
  });
}
