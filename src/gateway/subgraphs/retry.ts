import { ExponentialBackoff, halfJitterGenerator } from "cockatiel";
import { type Call, countDown, isUnavailable, pause } from "./call.js";
import type { SubgraphResult } from "./request.js";
import { RetryBudget } from "./retry-budget.js";
import type { Route, RouteOptions } from "./route.js";
import type { RetrySettings } from "./transport-settings.js";

const deservesRetry = (result: SubgraphResult) => isUnavailable(result) || (result.ok && result.status === 429);

/** `Retry-After` is a number of seconds or a date. */
function waitAskedBy(result: SubgraphResult): number {
  const [asked = ""] = result.ok ? [result.headers["retry-after"] ?? []].flat() : [];
  const ms = /^\d+(\.\d+)?$/.test(asked.trim()) ? Number(asked) * 1000 : Date.parse(asked) - Date.now();
  return Number.isNaN(ms) ? 0 : ms;
}

/** Sends a query again while it has attempts, time and budget left. Otherwise its last result stands. */
export function withRetries(route: Route, settings: RetrySettings, { endpoint, hooks }: RouteOptions): Route {
  const budget = new RetryBudget(settings);
  const backoffs = new ExponentialBackoff({
    generator: halfJitterGenerator,
    initialDelay: settings.backoffMs,
    maxDelay: settings.maxBackoffMs,
  });

  async function sendQuery(call: Call): Promise<SubgraphResult> {
    const remaining = countDown(call);
    budget.noteRequest();
    let result = await route.send(call);
    let backoff: ReturnType<typeof backoffs.next> | undefined;
    for (let attempt = 1; attempt < settings.attempts && deservesRetry(result); attempt += 1) {
      backoff = backoff ? backoff.next(undefined) : backoffs.next();
      const waitMs = Math.max(backoff.duration, waitAskedBy(result));
      if (waitMs >= remaining().timeoutMs || !budget.spend()) break;
      await pause(waitMs, call);
      const next = remaining();
      if (call.cancellation?.cancelled || next.timeoutMs === 0) break;
      hooks?.observe({ kind: "retry", subgraph: endpoint.name });
      result = await route.send(next);
    }
    return result;
  }

  return { ...route, send: (call) => (call.isMutation || call.isProbe ? route.send(call) : sendQuery(call)) };
}
