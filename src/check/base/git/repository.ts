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
