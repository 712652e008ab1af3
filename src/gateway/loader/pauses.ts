import type { Attempt } from "./release-reader.js";

const FIRST_RETRY_MS = 250;
/** An overloaded server is left alone for up to this many intervals. */
const MOST_INTERVALS = 4;

/** The pause after so many failures in a row. */
export function backoff(failures: number, longestMs: number, firstMs = FIRST_RETRY_MS): number {
  return Math.min(firstMs * 2 ** (failures - 1), longestMs);
}

/** Keeps a fleet from acting in step. It only ever shortens a pause. */
export function jittered(pauseMs: number): number {
  return pauseMs * (0.75 + Math.random() / 4);
}

export interface PollHistory {
  readonly state: Attempt["state"];
  /** How many polls in a row have ended so. */
  readonly times: number;
  /** Whether there is anything to serve meanwhile. */
  readonly hasRelease: boolean;
}

/** The longest time from the start of one poll to the start of the next. */
export function pollPause({ state, times, hasRelease }: PollHistory, intervalMs: number): number {
  if (state === "good" || state === "refused") return intervalMs;
  if (state !== "overloaded") return backoff(times, intervalMs);
  // Node's timers fire at once when given more than 2³¹ ms.
  return backoff(times, Math.min(MOST_INTERVALS * intervalMs, 2 ** 31 - 1), hasRelease ? intervalMs : undefined);
}
