import { readFileSync, realpathSync, statSync } from "node:fs";
import { displayPath } from "../../diagnostics/source.js";
import { decodeText, isStandardInput } from "../../diagnostics/text-file.js";
import { diskTree, type FileTree } from "./file-tree.js";

function ordinaryBytes(path: string, maxBytes: number): Buffer | undefined {
  try {
    const stats = statSync(path);
    return stats.isFile() && stats.size > 0 && stats.size <= maxBytes ? readFileSync(path) : undefined;
  } catch {
    return undefined;
  }
}

/**
 * The disk, for a command with nothing else to do meanwhile: for a small file, the way through the thread pool costs
 * more than the read. Anything out of the ordinary is left to `diskTree`.
 */
export const blockingTree: FileTree = {
  ...diskTree,

  async readText(path, options) {
    const bytes = isStandardInput(path) ? undefined : ordinaryBytes(path, options.maxBytes);
    return bytes ? decodeText(bytes, displayPath(path)) : diskTree.readText(path, options);
  },

  async entryAt(path) {
    try {
      return { isFolder: statSync(path).isDirectory(), identity: realpathSync.native(path) };
    } catch {
      return diskTree.entryAt(path);
    }
  },
};
