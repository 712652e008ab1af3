import { existsSync, realpathSync } from "node:fs";
import { dirname } from "node:path";
import { displayPath } from "../../../diagnostics/source.js";
import { askGit, GitError, gitFailure } from "./run-git.js";

export interface Repository {
  /** The top of the work tree, with no symbolic link in it. */
  readonly root: string;
  readonly isShallow: boolean;
}

function nearestExisting(folder: string): string {
  return existsSync(folder) || dirname(folder) === folder ? folder : nearestExisting(dirname(folder));
}

/** The repository that holds a folder, which need not exist any more. */
export async function repositoryOf(folder: string): Promise<Repository> {
  // In a hook, git sets GIT_DIR and takes whichever folder it is started in for the top of the work tree.
  const cwd = process.env.GIT_DIR ? process.cwd() : nearestExisting(folder);
  const { status, stdout, stderr } = await askGit(cwd, ["rev-parse", "--is-shallow-repository", "--show-toplevel"]);
  const [, shallow, root] = /^(\w+)\n(.+)\n$/s.exec(stdout) ?? [];
  if (status === 0 && root) return { root: realpathSync(root), isShallow: shallow === "true" };
  if (!/not a git repository/i.test(stderr)) throw gitFailure(stderr);
  const shown = displayPath(folder);
  throw new GitError(`${shown === "." ? "the working directory" : shown} is not in a git repository`);
}

async function objectNamed({ root }: Repository, name: string): Promise<string | undefined> {
  // No ref starts with a dash, so nothing that git could take for an option is passed on.
  if (/^-|\p{Cc}/u.test(name)) return undefined;
  const { status, stdout } = await askGit(root, ["rev-parse", "--verify", "--quiet", name]);
  return status === 0 ? /^[0-9a-f]{40,64}(?=\n$)/.exec(stdout)?.[0] : undefined;
}

export async function commitNamed(repository: Repository, ref: string): Promise<string | undefined> {
  const object = await objectNamed(repository, ref);
  return object && objectNamed(repository, `${object}^{commit}`);
}
