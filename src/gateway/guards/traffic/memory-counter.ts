import { LRUCache } from "lru-cache";
import type { RateLimit } from "../../config/sections/traffic.js";

/** For each limit. The client that has been quiet for longest is forgotten first. */
export const MAX_CLIENTS = 100_000;

/** A client's requests in its present window, this one included. */
export interface Count {
  readonly requests: number;
  readonly remainingMs: number;
}

/** rate-limiter-flexible's own counter keeps a timer for every key, with no bound on their number. */
export function memoryCounter({ window }: RateLimit): (client: string) => Count {
  const windows = new LRUCache<string, { requests: number; readonly startedAt: number }>({ max: MAX_CLIENTS });
  return (client) => {
    const now = performance.now();
    let current = windows.get(client);
    if (!current || now - current.startedAt >= window) {
      current = { requests: 0, startedAt: now };
      windows.set(client, current);
    }
    return { requests: ++current.requests, remainingMs: window - (now - current.startedAt) };
  };
}
