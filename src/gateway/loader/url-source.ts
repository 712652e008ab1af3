import { download } from "../../artifact/download.js";
import { nameOf } from "../../artifact/files.js";
import type { Reference } from "../../artifact/reference.js";
import { jittered, type PollHistory, pollPause } from "./pauses.js";
import { type ReaderOptions, ReleaseReader } from "./release-reader.js";
import type { ArtifactSource } from "./source.js";

export interface PollOptions {
  readonly intervalMs: number;
  readonly timeoutMs: number;
  readonly maxBytes: number;
  readonly headers: Readonly<Record<string, string>>;
}

/** Polls the URL of a store or of one artifact. */
export function urlSource(reference: Reference, options: ReaderOptions & PollOptions): ArtifactSource {
  const { intervalMs, timeoutMs: timeout, headers } = options;
  const stopped = new AbortController();
  const reader = new ReleaseReader((address, limit, earlier) => {
    const maxBytes = Math.min(limit, options.maxBytes);
    return download(address, nameOf(address), { timeout, maxBytes, headers, earlier, signal: stopped.signal });
  }, options);
  let history: PollHistory = { state: "good", times: 0, hasRelease: options.known !== undefined };
  let timer: NodeJS.Timeout | undefined;
  let poll: (() => void) | undefined;

  return {
    name: nameOf(reference.address),
    async read(afresh) {
      clearTimeout(timer);
      const startedAt = performance.now();
      try {
        const { state, reading } = await reader.read(reference, afresh);
        const times = state === history.state ? history.times + 1 : 1;
        history = { state, times, hasRelease: history.hasRelease || state === "good" };
        return reading;
      } finally {
        // The time that a slow server took is no rest for it.
        const spent = history.state === "overloaded" ? 0 : performance.now() - startedAt;
        if (poll) timer = setTimeout(poll, Math.max(0, jittered(pollPause(history, intervalMs)) - spent));
      }
    },
    watch(onDue) {
      poll = onDue;
      return () => {
        poll = undefined;
        clearTimeout(timer);
        stopped.abort();
      };
    },
  };
}
