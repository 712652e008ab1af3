import { existsSync, realpathSync, statSync } from "node:fs";
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import type { Location } from "../../diagnostics/diagnostic.js";

/** The checkout that a CI service shows findings in. Its paths start at the repository's root. */
export interface Workspace {
  /** The graph's config: it tells one graph of a repository from another, and takes findings that have no place. */
  readonly config: string;
  /** Undefined for what is no file of the repository, such as a URL. */
  pathOf(file: string): string | undefined;
}

/** A place that a CI service can show. */
export interface RealPlace extends Location {
  readonly path: string;
}

function pathWithin(folder: string, target: string): string | undefined {
  const path = relative(folder, target);
  return isAbsolute(path) || path.split(sep)[0] === ".." ? undefined : path.split(sep).join("/");
}

function gitRootOf(folder: string): string | undefined {
  if (existsSync(join(folder, ".git"))) return folder;
  return dirname(folder) === folder ? undefined : gitRootOf(dirname(folder));
}

/** A job whose image has no git gets its checkout as an archive, and only the runner knows the root. */
function runnerRootOf(cwd: string, env: NodeJS.ProcessEnv): string | undefined {
  return [env.GITHUB_WORKSPACE, env.CI_PROJECT_DIR]
    .flatMap((folder) => (folder && existsSync(folder) ? [realpathSync(folder)] : []))
    .find((folder) => pathWithin(folder, cwd) !== undefined);
}

/** The lines behind a symlink are in its target. */
function realFile(path: string): string | undefined {
  try {
    return statSync(path).isFile() ? realpathSync(path) : undefined;
  } catch {
    return undefined;
  }
}

export function workspaceAt(folder: string, env: NodeJS.ProcessEnv, config = "subgraphs.yaml"): Workspace {
  const cwd = realpathSync(folder);
  const root = gitRootOf(cwd) ?? runnerRootOf(cwd, env) ?? cwd;
  const paths = new Map<string, string | undefined>();
  const pathOf = (file: string): string | undefined => {
    if (!paths.has(file)) {
      const real = realFile(resolve(cwd, file));
      paths.set(file, real && pathWithin(root, real));
    }
    return paths.get(file);
  };
  return { config: pathOf(config) ?? (pathWithin(root, resolve(cwd, config)) || "subgraphs.yaml"), pathOf };
}

/** The places that are lines of the checkout as it is now, each once. */
export function realPlaces(locations: readonly Location[], workspace: Workspace): RealPlace[] {
  const places = locations.flatMap((location) => {
    const path = location.revision ? undefined : workspace.pathOf(location.file);
    return path === undefined ? [] : [{ ...location, path }];
  });
  return [...new Map(places.map((place) => [`${place.line}:${place.column}:${place.path}`, place])).values()];
}

/** For a format in which every finding needs a file. */
export function placesOrConfig(locations: readonly Location[], workspace: Workspace): [RealPlace, ...RealPlace[]] {
  const { config } = workspace;
  const [first = { file: config, path: config, line: 1, column: 1 }, ...rest] = realPlaces(locations, workspace);
  return [first, ...rest];
}

/** A place as a reader of the repository knows it. */
export function fromRoot(location: Location, workspace: Workspace): Location {
  return { ...location, file: workspace.pathOf(location.file) ?? location.file };
}
