import type { CodeTable } from "./code-info.js";

export const baseCodes = {
  BASE_NOT_FOUND: {
    meaning: "The base is neither a file nor a commit that this repository has.",
    fix: "Correct the name, or run the `git fetch` or `git remote add` that the message gives.",
    cannotRun: true,
  },
  BASE_NOT_FETCHED: {
    meaning: "The clone is shallow, and lacks the base or the commit at which this branch left it.",
    fix: "Run the `git fetch` that the message gives, or clone with full history (`fetch-depth: 0` on GitHub, `GIT_DEPTH: 0` on GitLab).",
    cannotRun: true,
  },
  GIT_UNAVAILABLE: {
    meaning: "A git ref cannot be read: git is not installed, the config is not in a repository, or git failed.",
    fix: "Mend the cause that the message names, or give an artifact as the base.",
    cannotRun: true,
  },
  BASE_UNRELATED: {
    meaning: "The base and the current commit share no history, so the base is compared as it is, with no merge base.",
    fix: "Check that the ref is the branch that this one will be merged into.",
  },
  BASE_WITHOUT_CONFIG: {
    meaning:
      "The commit has no config, at this path or moved from another. `check` then compares nothing, and `diff` cannot run.",
    fix: "Nothing, if this change adds the config. Otherwise commit the config, correct --config, or give an artifact as the base.",
    cannotRun: true,
  },
  BASE_DOES_NOT_COMPOSE: {
    meaning:
      "The graph does not compose at the commit. `check` then compares nothing, so that it cannot block the fix.",
    fix: "To compare all the same, give the released artifact or an earlier commit as the base.",
  },
  BASE_WITHOUT_PAST: {
    meaning:
      "Git does not hold a subgraph's earlier SDL: it comes from a URL, a submodule, Git LFS, a variable, or a file that is untracked, ignored or outside the repository. Changes to that SDL go unseen.",
    fix: "Give the released artifact as the base, because it carries every subgraph's SDL. Or commit the schema.",
  },
  BASE_URL_UNKNOWN: {
    meaning:
      "A subgraph's URL at the base needs a variable that is unset or a file that git lacks, so it is not compared.",
    fix: "Set the variable if the URL should be compared.",
  },
  BASE_WITHOUT_SUBGRAPHS: {
    meaning:
      "`--subgraph` composes the base's other subgraphs again, and plain supergraph SDL does not carry their SDL.",
    fix: "Give an artifact that `graphweld compose` wrote.",
    cannotRun: true,
  },
  SUBGRAPH_NOT_IN_BASE: {
    meaning:
      "`--subgraph` names a subgraph that the artifact lacks. It is added as a new one, unless its name looks like a slip for another.",
    fix: "Correct the name. For a new subgraph, add `--routing-url NAME=URL`.",
    cannotRun: true,
  },
} satisfies CodeTable;
