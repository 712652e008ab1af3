import { readdir, realpath, stat } from "node:fs/promises";
import type { GlobOptions } from "tinyglobby";
import type { TextReader } from "../../config/read-config.js";
import { systemCodeOf } from "../../diagnostics/problem.js";
import { readTextFile } from "../../diagnostics/text-file.js";

export interface TreeEntry {
  readonly isFolder: boolean;
  /** The same for every path that leads to this entry. */
  readonly identity: string;
}

/** All that loading a project asks of its files, so that they can come from somewhere other than the disk. */
export interface FileTree extends TextReader {
  /** What is at an absolute path, following links. */
  entryAt(path: string): Promise<TreeEntry | undefined>;
  /** The names in a folder: none when it does not exist. */
  namesIn(folder: string): Promise<readonly string[]>;
  /** The absolute paths of the files under `folder` that match a pattern, apart from dot files and `node_modules`. */
  glob(folder: string, patterns: readonly string[]): Promise<readonly string[]>;
}

/** Every tree searches with these, so that a pattern means the same in all of them. */
export function globOptions(folder: string, patterns: readonly string[]): GlobOptions {
  const ignore = patterns.some((pattern) => pattern.includes("node_modules")) ? [] : ["**/node_modules/**"];
  return { cwd: folder, absolute: true, expandDirectories: false, ignore };
}

export const diskTree: FileTree = {
  readText: readTextFile,

  async entryAt(path) {
    try {
      const [stats, identity] = await Promise.all([stat(path), realpath(path).catch(() => path)]);
      return { isFolder: stats.isDirectory(), identity };
    } catch (error) {
      // Something is there that cannot be looked at. Reading it will say why.
      return /^(EACCES|EPERM|ELOOP)$/.test(systemCodeOf(error) ?? "") ? { isFolder: false, identity: path } : undefined;
    }
  },

  namesIn: (folder) => readdir(folder).catch(() => []),

  async glob(folder, patterns) {
    const { glob } = await import("tinyglobby");
    return glob(patterns, globOptions(folder, patterns));
  },
};
