import { execFile } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import { bin, repositoryRoot } from "./cli.js";
import { gitEnv, gitRepository } from "./git.js";
import { projectFiles } from "./graph.js";

export const ciFile = (name: string) => join(repositoryRoot, "ci", name);
export const ciYaml = (name: string) => parse(readFileSync(ciFile(name), "utf8"));

/**
 * A repository with its graph in `graph/`, on a branch that removes `Query.age`. Since the branch began, `main` has
 * gained a field, which only a check against the wrong commit reports as removed.
 */
export function breakingBranch() {
  const sdl = (fields: string) => ({ "graph/users.graphql": `\ntype Query { ${fields} }` });
  const repository = gitRepository({
    "graph/subgraphs.yaml": projectFiles({ users: "" })["subgraphs.yaml"],
    ...sdl("name: String age: Int"),
  });
  const mergeBase = repository.git("rev-parse", "HEAD");
  repository.commit(sdl("name: String age: Int later: Int"));
  repository.git("switch", "--quiet", "--create", "feature", mergeBase);
  repository.commit(sdl("name: String"));
  repository.commit({ "notes.txt": "" });
  return { ...repository, mergeBase };
}

/** Links the built binary where a package manager would. */
export function installGraphweld(folder: string) {
  mkdirSync(join(folder, "node_modules/.bin"), { recursive: true });
  symlinkSync(bin, join(folder, "node_modules/.bin/graphweld"));
  return folder;
}

/** Runs a program with nothing from the environment but PATH, so that a real job's variables cannot reach it. */
export function runInJob(program: string, args: string[], cwd: string, env = {}) {
  const options = { cwd, env: { PATH: process.env.PATH, APOLLO_TELEMETRY_DISABLED: "1", ...gitEnv, ...env } };
  return new Promise<{ status: number; stdout: string; stderr: string }>((resolve) => {
    execFile(program, args, options, (error, stdout, stderr) => resolve({ status: error?.code ?? 0, stdout, stderr }));
  });
}
