import { basename } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { watch } from "chokidar";
import type { InputLog } from "./input-log.js";

/** Files must stay as they are for this long, so that a save in steps or a branch switch counts as one change. */
const SETTLE_MS = 80;

/** Events come in bursts, and one look at the files serves a whole burst. */
const BURST_MS = 15;

export interface WaitOptions {
  readonly signal: AbortSignal;
  /** How often to look when no event comes. Mounted volumes send none, and nor does a folder that was replaced. */
  readonly pollMs: number;
  /** Stop waiting after about this long, change or no change. */
  readonly giveUpMs?: number | undefined;
}

/** Calls `wake` whenever an input may have changed. Events are only hints, so the watcher's errors do not matter. */
function listen({ paths, searched }: InputLog, wake: () => void): () => Promise<unknown> {
  const folders = (deep: boolean) => [...searched].filter((entry) => entry[1] === deep).map(([folder]) => folder);
  const ignored = (path: string) =>
    !paths.has(path) && !searched.has(path) && /^(\.|node_modules$)/.test(basename(path));
  const options = { ignoreInitial: true, persistent: false, ignored };
  const watchers = [watch([...paths, ...folders(false)], { ...options, depth: 0 }), watch(folders(true), options)];
  for (const watcher of watchers) watcher.on("all", wake).on("ready", wake).on("error", wake);
  return () => Promise.all(watchers.map((watcher) => watcher.close()));
}

/** Resolves once the inputs differ from what was loaded and have stopped changing, or when `signal` aborts. */
export async function waitForChange(inputs: InputLog, { signal, pollMs, giveUpMs }: WaitOptions): Promise<void> {
  const deadline = performance.now() + (giveUpMs ?? Number.POSITIVE_INFINITY);
  let nap = new AbortController();
  const wake = () => nap.abort();
  signal.addEventListener("abort", wake);
  const stopListening = listen(inputs, wake);
  try {
    const loaded = inputs.loadedState();
    let previous = loaded;
    while (!signal.aborted) {
      nap = new AbortController();
      const current = await inputs.currentState();
      if (current === previous && (current !== loaded || performance.now() > deadline)) return;
      previous = current;
      if (current === loaded) await sleep(pollMs, undefined, { signal: nap.signal }).catch(() => undefined);
      await sleep(current === loaded ? BURST_MS : SETTLE_MS);
    }
  } finally {
    signal.removeEventListener("abort", wake);
    await stopListening();
  }
}
