import { RateLimiterRedis } from "rate-limiter-flexible";
import type { RateLimit } from "../../config/sections/traffic.js";
import type { RedisConnection } from "../../redis.js";
import { type Count, memoryCounter } from "./memory-counter.js";

/** It counts in memory as well, so that an outage does not give every client a new allowance. */
export function redisCounter(rule: RateLimit, redis: RedisConnection): (client: string) => Promise<Count> {
  const { limit, window, claim, header } = rule;
  const by = claim ? `claim:${claim}` : header ? `header:${header}` : "address";
  const limiter = new RateLimiterRedis({
    storeClient: redis.client,
    // Named by what it says, not by its place in the list, which may differ across a fleet during a rollout.
    keyPrefix: `rate:${by}:${limit}/${window}`,
    points: limit,
    duration: window / 1000,
  });
  const countHere = memoryCounter(rule);
  return async (client) => {
    const own = countHere(client);
    // `penalty` counts as `consume` does, but rejects only when Redis fails.
    const shared = await redis.attempt(() => limiter.penalty(client));
    return shared ? { requests: shared.consumedPoints, remainingMs: shared.msBeforeNext } : own;
  };
}
