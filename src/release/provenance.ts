import { userInfo } from "node:os";
import { askGit } from "../check/base/git/run-git.js";
import type { Environment } from "../config/expand.js";

export interface Provenance {
  readonly commit?: string | undefined;
  readonly author?: string | undefined;
}

const MAX_LENGTH = 200;

async function fromGit(...args: string[]): Promise<string | undefined> {
  const answer = await askGit(process.cwd(), args).catch(() => undefined);
  return answer?.status === 0 ? answer.stdout.trim() : undefined;
}

function loginName(): string | undefined {
  try {
    return userInfo().username;
  } catch {
    // A container may run under an id that has no name.
    return undefined;
  }
}

/** What flags leave out comes from git and the CI service. */
export async function provenanceOf(given: Provenance, env: Environment): Promise<Provenance> {
  const commit =
    given.commit || (await fromGit("rev-parse", "--verify", "--quiet", "HEAD")) || env.GITHUB_SHA || env.CI_COMMIT_SHA;
  const author =
    given.author ||
    env.GITHUB_ACTOR ||
    env.GITLAB_USER_LOGIN ||
    env.GIT_AUTHOR_NAME ||
    (await fromGit("config", "user.name")) ||
    loginName();
  return { commit: commit?.slice(0, MAX_LENGTH) || undefined, author: author?.slice(0, MAX_LENGTH) };
}
