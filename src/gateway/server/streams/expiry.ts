import type { JsonObject } from "../../json.js";

/** A timer that is set for longer fires at once. */
const MAX_TIMER_MS = 2 ** 31 - 1;

/** Calls back, never at once, when the claims' `exp` has passed. It returns the way to stop waiting. */
export function whenExpired(claims: JsonObject | undefined, listener: () => void): () => void {
  const exp = claims?.exp;
  if (typeof exp !== "number") return () => undefined;
  const leftMs = () => exp * 1000 - Date.now();
  const wait = (): NodeJS.Timeout => setTimeout(check, Math.max(0, Math.min(leftMs(), MAX_TIMER_MS))).unref();
  function check(): void {
    if (leftMs() > 0) timer = wait();
    else listener();
  }
  let timer = wait();
  return () => clearTimeout(timer);
}
