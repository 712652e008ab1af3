import type { Project } from "../../compose/project.js";
import { configFolder } from "../../config/read-config.js";
import { type Diagnostic, type Failure, type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import { problem, refuse } from "../../diagnostics/problem.js";
import { displayPath } from "../../diagnostics/source.js";
import { isStandardInput } from "../../diagnostics/text-file.js";
import { countOf } from "../../diagnostics/wording.js";
import { describeBase } from "../summary.js";
import type { CommitInfo } from "./base-info.js";
import { CommitTree } from "./git/commit-tree.js";
import { findCommit, findMergeBase } from "./git/find-commit.js";
import { repositoryOf } from "./git/repository.js";
import { GitError } from "./git/run-git.js";
import { findPastConfig, readPastConfig, readPastContracts } from "./past-config.js";
import { readPastProject } from "./past-project.js";

export interface CommitBase {
  readonly kind: "commit";
  readonly about: CommitInfo;
  readonly root: string;
  /** Where the config is now. */
  readonly config: string;
}

async function usingGit<Value>(ref: string, work: () => Promise<Outcome<Value>>): Promise<Outcome<Value>> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof GitError)) throw error;
    const message = `${ref} is not an artifact file, and cannot be read as a git ref: ${error.message.replace(/\.$/, "")}.`;
    const help = /dubious ownership/.test(message)
      ? "If you trust the repository, run: git config --global --add safe.directory FOLDER"
      : "A ref needs git, and a clone with its .git folder. An artifact's path or URL needs neither.";
    return refuse("GIT_UNAVAILABLE", message, { help });
  }
}

/** The commit that a ref stands for, in the repository that holds the config. */
export function openCommit(ref: string, config: string, useMergeBase: boolean): Promise<Outcome<CommitBase>> {
  return usingGit(ref, async () => {
    const repository = await repositoryOf(configFolder(config));
    const found = await (useMergeBase ? findMergeBase : findCommit)(repository, ref);
    if (!found.ok) return found;
    if (isStandardInput(config) || /^\/(dev|proc\/self)\/fd\//.test(config)) {
      const help = "Name a committed file with --config, or give an artifact as the base.";
      return refuse("USAGE", "A config that comes from a pipe has no past in git.", { help });
    }
    const about = { kind: "commit", name: ref, ...found.value } as const;
    return succeed({ kind: "commit", about, root: repository.root, config }, found.diagnostics);
  });
}

/** One error for all that keeps a commit from composing. Its faults are not the user's to mend one by one. */
export function doesNotCompose({ about }: CommitBase, { diagnostics }: Failure): Diagnostic {
  const [first, ...more] = diagnostics.filter(({ severity }) => severity === "error");
  const others = more.length > 0 ? ` It has ${countOf(more.length, "more error")}.` : "";
  const cause = first ? `${first.message} (${first.code})${others}` : "It has no subgraph that git holds.";
  return problem("BASE_DOES_NOT_COMPOSE", `The graph does not compose at ${describeBase(about)}: ${cause}`, {
    locations: first?.locations.filter(({ revision }) => revision) ?? [],
    help: "To compare all the same, name the released artifact or an earlier commit.",
  });
}

/** The project at a commit, or the one error that says why it has none. The outer outcome fails when git does. */
export function projectAt(base: CommitBase, present: Project): Promise<Outcome<Outcome<Project>>> {
  const { about, root, config } = base;
  const read = async (tree: CommitTree): Promise<Outcome<Project>> => {
    const path = await findPastConfig(config, tree);
    if (!path) {
      return refuse("BASE_WITHOUT_CONFIG", `${displayPath(config)} does not exist at ${describeBase(about)}.`, {
        help: "That is as it should be if this change adds it. Otherwise check --config, or name an artifact.",
      });
    }
    const entries = await readPastConfig(path, tree);
    const project = entries.ok ? await readPastProject(entries.value, tree, present) : entries;
    if (!project.ok) return { ok: false, diagnostics: [doesNotCompose(base, project)] };
    return succeed({ ...project.value, contracts: await readPastContracts(path, tree) }, project.diagnostics);
  };
  return usingGit(about.name, async () => succeed(await CommitTree.open(root, about.commit, read)));
}
