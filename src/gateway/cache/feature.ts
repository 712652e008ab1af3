import { type Diagnostic, succeed } from "../../diagnostics/diagnostic.js";
import { problem, refuse } from "../../diagnostics/problem.js";
import { closest } from "../../diagnostics/wording.js";
import { type ConfigFile, placeOf } from "../config/config-file.js";
import { responseCacheOf } from "../config/sections/response-cache.js";
import type { RedisConfig } from "../config/sections/traffic.js";
import type { OpenFeature } from "../pipeline/feature.js";
import type { Log } from "../telemetry/log.js";
import { answerInvalidation } from "./invalidation.js";
import { digestOf } from "./key.js";
import { KnownTypes } from "./known-types.js";
import { memoryStore } from "./memory-store.js";
import { redisStore } from "./redis-store.js";
import { type LookupResult, lookupResults, ResponseCache } from "./response-cache.js";
import type { Store } from "./store.js";

async function openRedisStore(config: RedisConfig, log: Log): Promise<Store> {
  const { RedisConnection } = await import("../redis.js");
  return redisStore(await RedisConnection.acquire(config, log));
}

async function measureLookups() {
  const instruments = new (await import("../telemetry/metrics/instruments.js")).Instruments();
  const help = "Queries that the response cache answered, lacked or stood aside for.";
  const lookups = instruments.counter("response_cache_lookups_total", help, ["result"]);
  for (const result of lookupResults) lookups.inc({ result }, 0);
  return { count: (result: LookupResult) => lookups.inc({ result }), metrics: () => instruments.snapshot() };
}

function unusedTtls(names: readonly string[], coordinates: readonly string[], file: ConfigFile): Diagnostic[] {
  return names
    .filter((name) => !coordinates.includes(name))
    .map((name) => {
      const meant = closest(name, coordinates);
      const message = `response_cache.ttls names ${name}, which is no object type or field of the supergraph.`;
      return problem("RESPONSE_CACHE_TTL_UNUSED", message, {
        severity: "warning",
        locations: placeOf(file, ["response_cache", "ttls", name]),
        help: meant ? `Did you mean ${meant}?` : "Remove it.",
      });
    });
}

export const openResponseCache: OpenFeature = async (file, log, surroundings) => {
  const { response_cache, engine, redis, admin, subgraphs, subgraph_defaults, plugins } = file.config;
  if (!response_cache) return succeed({});
  if (engine === "apollo") {
    return refuse(
      "RESPONSE_CACHE_UNSUPPORTED",
      "response_cache is set, but the apollo engine cannot cache responses.",
      {
        locations: placeOf(file, ["response_cache"]),
        help: "Use the compiled engine, or remove response_cache.",
      },
    );
  }
  const config = responseCacheOf(response_cache);
  const store = redis ? await openRedisStore(redis, log) : memoryStore(config.max_bytes, surroundings?.siblings);
  const measured = admin.port === undefined ? undefined : await measureLookups();
  const known = new KnownTypes();
  const { around, intercept } = new ResponseCache({
    config,
    store,
    setup: digestOf([config, subgraphs, subgraph_defaults, plugins]),
    features: surroundings?.earlier.filter(({ cacheKey, gathered }) => cacheKey ?? gathered) ?? [],
    count: (result) => measured?.count(result),
  });

  return succeed({
    vet: ({ supergraphSdl }) =>
      succeed(undefined, unusedTtls(Object.keys(config.ttls), known.learn(supergraphSdl), file)),
    around,
    intercept,
    cache: { invalidate: (body) => answerInvalidation(body, known, store), forget: (tags) => store.forget?.(tags) },
    ...(measured && { metrics: measured.metrics }),
    stop: () => store.close?.(),
  });
};
