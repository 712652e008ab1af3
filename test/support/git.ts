import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { devNull } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { type Files, scratchFolder, writeFiles } from "./folder.js";

/** Keeps the machine's git config, and any repository that the tests run in, away from a scratch repository. */
export const gitEnv = {
  ...Object.fromEntries(
    Object.keys(process.env)
      .filter((name) => name.startsWith("GIT_"))
      .map((name) => [name, undefined]),
  ),
  GIT_CONFIG_GLOBAL: devNull,
  GIT_CONFIG_NOSYSTEM: "1",
  GIT_AUTHOR_NAME: "Test",
  GIT_AUTHOR_EMAIL: "test@example.test",
  GIT_COMMITTER_NAME: "Test",
  GIT_COMMITTER_EMAIL: "test@example.test",
};

/** Files to write. `null` removes a file or a folder. */
export type Edits = Record<string, Files[string] | null>;

/** A handle on a repository or a worktree. It also serves as the options of `graphweld(args, options)`. */
export function repositoryAt(cwd: string) {
  const git = (...args: string[]) =>
    execFileSync("git", args, { cwd, env: { ...process.env, ...gitEnv }, encoding: "utf8", stdio: "pipe" }).trim();

  const write = (edits: Edits) => {
    for (const [name, content] of Object.entries(edits)) {
      if (content === null) rmSync(join(cwd, name), { recursive: true });
      else writeFiles(cwd, { [name]: content });
    }
  };

  /** Makes the edits, commits the whole work tree, and gives the commit's id. */
  const commit = (edits: Edits = {}, message = "Change the graph") => {
    write(edits);
    git("add", "--all");
    git("commit", "--quiet", "--allow-empty", "--message", message);
    return git("rev-parse", "HEAD");
  };

  /** Starts a branch here, and switches to it. */
  const branch = (name: string) => void git("switch", "--quiet", "--create", name);

  /** A clone in a new folder, made with flags such as `--depth=1`. */
  const clone = (...flags: string[]) => {
    const folder = scratchFolder();
    git("clone", "--quiet", ...flags, pathToFileURL(cwd).href, folder);
    return repositoryAt(folder);
  };

  return { cwd, env: gitEnv, git, write, commit, branch, clone };
}

/** A new repository on the branch `main`, with these files as its first commit. It is removed when the test ends. */
export function gitRepository(files: Files = {}) {
  const repository = repositoryAt(scratchFolder());
  repository.git("init", "--quiet", "--initial-branch=main");
  repository.commit(files, "Start");
  return repository;
}
