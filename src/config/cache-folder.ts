import { homedir } from "node:os";
import { join } from "node:path";

/**
 * Graphweld's part of the user's cache folder, and never the temporary folder, where another user could plant an
 * artifact. Undefined for a user with no home, as in some containers.
 */
export function userCacheFolder(env: Readonly<Record<string, string | undefined>>): string | undefined {
  try {
    return join(env.XDG_CACHE_HOME || join(homedir(), ".cache"), "graphweld");
  } catch {
    return undefined;
  }
}
