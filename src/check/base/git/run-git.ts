import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { messageOf, systemCodeOf } from "../../../diagnostics/problem.js";

/** Git could not answer. That is broken I/O, and must never pass for a base that does not compose. */
export class GitError extends Error {}

export interface GitAnswer {
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

/**
 * Only plumbing that reads is run, which applies no filter, hook or textconv. Reading the index would still start a
 * file system monitor.
 */
export function startGit(cwd: string, args: readonly string[]): ChildProcessWithoutNullStreams {
  const child = spawn("git", ["-c", "core.fsmonitor=false", ...args], {
    cwd,
    env: {
      ...process.env,
      LC_ALL: "C",
      GIT_OPTIONAL_LOCKS: "0",
      GIT_TERMINAL_PROMPT: "0",
      // Windows would otherwise prefer a git.exe that lies in the work tree.
      NoDefaultCurrentDirectoryInExePath: "1",
    },
    windowsHide: true,
  });
  // Git may end before it has read its input. Its status says why.
  child.stdin.on("error", () => undefined);
  return child;
}

export function gitFailure(stderr: string): GitError {
  const lines = stderr.trim().split("\n");
  const said = (lines.find((line) => line.startsWith("fatal: ")) ?? lines[0])?.replace(/^(fatal|error): /, "");
  // A partial clone names its remote, credentials and all, when it cannot fetch.
  return new GitError(`git failed: ${said?.replace(/(:\/\/)[^/\s]*@/g, "$1") || "it gave no reason"}`);
}

/** Runs git to its end, whatever its status. */
export async function askGit(cwd: string, args: readonly string[], input = ""): Promise<GitAnswer> {
  const child = startGit(cwd, args);
  child.stdin.end(input);
  try {
    const [[status], stdout, stderr] = await Promise.all([
      once(child, "close"),
      text(child.stdout),
      text(child.stderr),
    ]);
    return { status, stdout, stderr };
  } catch (error) {
    const isMissing = systemCodeOf(error) === "ENOENT";
    throw new GitError(
      isMissing ? "git is not installed, or not on the PATH" : `git cannot start: ${messageOf(error)}`,
    );
  }
}

/** The output of a command that must succeed, split at `separator`. Status 1 is how git says that it found nothing. */
export async function gitList(cwd: string, args: readonly string[], separator = "\n", input = ""): Promise<string[]> {
  const { status, stdout, stderr } = await askGit(cwd, args, input);
  if (status !== 0 && status !== 1) throw gitFailure(stderr);
  return stdout.split(separator).filter(Boolean);
}
