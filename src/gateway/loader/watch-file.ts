import { type FSWatcher, watch } from "node:fs";
import { realpath, stat } from "node:fs/promises";
import { basename, dirname } from "node:path";
import { systemCodeOf } from "../../diagnostics/problem.js";

const POLL_MS = 500;
/** A writer gets this long without an event to finish, but a stream of events delays a reload only by `POLL_MS`. */
const QUIET_MS = 30;

/** Follows symlinks. No writer can set the change time, so it shows a rewrite that keeps the size and mtime. */
function signatureOf(path: string): Promise<string> {
  return stat(path, { bigint: true }).then(
    ({ dev, ino, size, mtimeNs, ctimeNs }) => `${dev}:${ino}:${size}:${mtimeNs}:${ctimeNs}`,
    (error) => systemCodeOf(error) ?? "unreadable",
  );
}

/** A rename or a swapped symlink replaces the file, so it is the folder that is watched. */
function watchFolderOf(path: string, onEvent: (namesFile: boolean) => void): FSWatcher[] {
  try {
    const watcher = watch(dirname(path), (_event, name) => onEvent(name === basename(path)));
    return [watcher.on("error", () => watcher.close())];
  } catch {
    // The folder is missing, or the system has no watches left. Polling covers both.
    return [];
  }
}

/**
 * Calls back once at the start, and whenever the file that `path` leads to may have changed. Events make that prompt.
 * Polling makes it certain: a network file system sends no events, and neither does a folder that was replaced.
 */
export function watchFile(path: string, onChange: () => void): () => void {
  let signature: string | undefined;
  let watchers: FSWatcher[] = [];
  let quietTimer: NodeJS.Timeout | undefined;
  let firstEventAt = 0;
  let checking = false;
  let stopped = false;

  function changed(): void {
    if (!quietTimer) firstEventAt = performance.now();
    else if (performance.now() - firstEventAt > POLL_MS) return;
    clearTimeout(quietTimer);
    quietTimer = setTimeout(() => {
      quietTimer = undefined;
      onChange();
    }, QUIET_MS);
  }

  function watchFolders(paths: readonly string[]): void {
    const previous = watchers;
    watchers = paths.flatMap((file) => watchFolderOf(file, (namesFile) => (namesFile ? changed() : void check())));
    for (const watcher of previous) watcher.close();
  }

  async function check(): Promise<void> {
    if (checking) return;
    checking = true;
    const current = await signatureOf(path);
    const target = current === signature ? undefined : await realpath(path).catch(() => path);
    checking = false;
    if (stopped || target === undefined) return;
    signature = current;
    watchFolders([...new Set([path, target])]);
    changed();
  }

  const poll = setInterval(check, POLL_MS);
  void check();
  return () => {
    stopped = true;
    clearInterval(poll);
    clearTimeout(quietTimer);
    watchFolders([]);
  };
}
