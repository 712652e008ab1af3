import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** Where a project has Graphweld, or will once its dependencies are installed. Folders are absolute. */
export interface Installation {
  /** The top of the git work tree, or the working directory outside one. */
  readonly root: string;
  /** Where `command` runs. */
  readonly project: string;
  /** Installs the project's dependencies, in a job that has only Node.js. */
  readonly command: string;
  /** The folder whose `node_modules` holds Graphweld. */
  readonly home: string;
  /** A `package.json` names Graphweld. */
  readonly isDeclared: boolean;
}

const installers = [
  ["pnpm-lock.yaml", "corepack enable && pnpm install --frozen-lockfile"],
  ["yarn.lock", "corepack enable && yarn install --frozen-lockfile"],
  ["bun.lock", "npm install --global bun && bun install --frozen-lockfile"],
  ["package-lock.json", "npm ci"],
  ["npm-shrinkwrap.json", "npm ci"],
] as const;

function upFrom(folder: string, top?: string): string[] {
  return folder === top || dirname(folder) === folder ? [folder] : [folder, ...upFrom(dirname(folder), top)];
}

function declaresGraphweld(folder: string): boolean {
  try {
    const { dependencies, devDependencies } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    return "graphweld" in { ...dependencies, ...devDependencies };
  } catch {
    return false;
  }
}

/** Looks from the config's folder up to the top of the repository. */
export function installationFor(folder: string, cwd: string): Installation {
  const having = (name: string) => (each: string) => existsSync(join(each, name));
  const root = upFrom(folder).find(having(".git")) ?? (upFrom(folder).includes(cwd) ? cwd : folder);
  const folders = upFrom(folder, root);
  const declaring = folders.find(declaresGraphweld);
  const owner = declaring ?? folders.find(having("package.json")) ?? root;
  const locks = upFrom(owner, root).flatMap((project) =>
    installers.filter(([lock]) => having(lock)(project)).map(([, command]) => ({ project, command })),
  );
  const { project, command } = locks[0] ?? { project: owner, command: "npm install" };
  // pnpm links a package beside whoever declares it. The others hoist it to the top of a workspace.
  const home = folders.find(having("node_modules/graphweld")) ?? (command.includes("pnpm") ? owner : project);
  return { root, project, command, home, isDeclared: declaring !== undefined };
}
