import { InvalidArgumentError, Option } from "commander";
import { userCacheFolder } from "../config/cache-folder.js";

export type CacheFlags = { readonly cache?: boolean; readonly cacheDir?: string };

function parseFolder(text: string): string {
  if (text === "") throw new InvalidArgumentError("Name a folder, or give --no-cache.");
  return text;
}

export function cacheDirOption(): Option {
  const description = "where compositions are kept (default: ~/.cache/graphweld, env: GRAPHWELD_CACHE_DIR)";
  return new Option("--cache-dir <folder>", description).argParser(parseFolder);
}

export function noCacheOption(): Option {
  return new Option("--no-cache", "neither read nor write the cache of compositions");
}

/** Undefined when nothing is to be cached. */
export function cacheFolderOf({ cache, cacheDir }: CacheFlags, env = process.env): string | undefined {
  return cache === false ? undefined : cacheDir || env.GRAPHWELD_CACHE_DIR || userCacheFolder(env);
}
