import cluster from "node:cluster";
import { hash } from "node:crypto";
import { type Outcome, succeed } from "../../../diagnostics/diagnostic.js";
import { problem } from "../../../diagnostics/problem.js";
import { type ConfigFile, placeOf } from "../../config/config-file.js";
import type { RateLimit } from "../../config/sections/traffic.js";
import { stringifyExact } from "../../exact-json.js";
import type { Feature, OpenFeature } from "../../pipeline/feature.js";
import type { RequestContext } from "../../request-context.js";
import { Rejection } from "../../server/rejection.js";
import { type Log, logDiagnostic } from "../../telemetry/log.js";
import { claimAt } from "../identity/claims.js";
import { networkOf } from "./addresses.js";
import { type Count, memoryCounter } from "./memory-counter.js";

/** A digest, so that every key has one size, and no API key or user id reaches Redis. */
function clientOf({ claim, header }: RateLimit, { claims, headers, address }: RequestContext): string {
  const value =
    (claim ? claimAt(claims, claim) : header && Object.hasOwn(headers, header) ? headers[header] : "") ?? "";
  return hash("sha256", value === "" ? `address ${networkOf(address)}` : stringifyExact(value), "base64url");
}

function judge({ limit, window }: RateLimit, { requests, remainingMs }: Count): Rejection | undefined {
  if (requests <= limit) return undefined;
  const seconds = Math.max(1, Math.ceil(remainingMs / 1000));
  const message = `Too many requests: the limit is ${limit} in ${window / 1000}s (rate_limits). Try again in ${seconds}s.`;
  return new Rejection(429, "REQUEST_RATE_LIMITED", message, ["retry-after", `${seconds}`]);
}

function inMemory(rules: readonly RateLimit[]): Feature {
  const limits = rules.map((rule) => ({ rule, count: memoryCounter(rule) }));
  return {
    admit(context) {
      for (const { rule, count } of limits) {
        const refusal = judge(rule, count(clientOf(rule, context)));
        if (refusal) return refusal;
      }
      return undefined;
    },
  };
}

async function openLimits(listed: readonly RateLimit[], { config }: ConfigFile, log: Log): Promise<Outcome<Feature>> {
  if (listed.length === 0) return succeed({});
  // A limit that is written twice would count each request twice under one key in Redis.
  const rules = [...new Map(listed.map((rule) => [JSON.stringify(rule), rule])).values()];
  if (!config.redis) return succeed(inMemory(rules));

  const { RedisConnection } = await import("../../redis.js");
  const { redisCounter } = await import("./redis-counter.js");
  const redis = await RedisConnection.acquire(config.redis, log);
  const limits = rules.map((rule) => ({ rule, count: redisCounter(rule, redis) }));
  return succeed({
    async admit(context) {
      for (const { rule, count } of limits) {
        const refusal = judge(rule, await count(clientOf(rule, context)));
        if (refusal) return refusal;
      }
      return undefined;
    },
    stop: () => redis.release(),
  });
}

function warnOfSeparateCounts(file: ConfigFile, log: Log): void {
  const warning = problem("RATE_LIMIT_PER_WORKER", "Each worker counts requests for rate_limits by itself.", {
    severity: "warning",
    locations: placeOf(file, ["rate_limits"]),
    help: "Set redis.url so that the workers share their counts, or divide each limit by the number of workers.",
  });
  logDiagnostic(log, warning);
}

export const openRateLimitsBeforeAuth: OpenFeature = (file, log) => {
  // The first worker speaks for all.
  if (cluster.worker?.id === 1 && !file.config.redis) warnOfSeparateCounts(file, log);
  const rules = file.config.rate_limits.filter(({ claim }) => claim === undefined);
  return openLimits(rules, file, log);
};

export const openRateLimitsByClaim: OpenFeature = (file, log) => {
  const rules = file.config.rate_limits.filter(({ claim }) => claim !== undefined);
  return openLimits(rules, file, log);
};
