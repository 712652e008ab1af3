import type { CodeTable } from "./code-info.js";

export const trafficCodes = {
  REQUEST_RATE_LIMITED: {
    meaning: "A client has sent more requests than one of `rate_limits` allows. The request was not run.",
    fix: "Wait for the seconds in `Retry-After`. If all clients share one count behind a proxy, set `trusted_proxies`.",
  },
  RATE_LIMIT_PER_WORKER: {
    meaning: "Each worker counts requests by itself, so a client with several connections can pass a limit.",
    fix: "Set `redis.url` so that the workers share their counts, or divide each limit by the number of workers.",
  },
  REDIS_UNAVAILABLE: {
    meaning:
      "Redis is down, slow or refusing commands. Meanwhile each process counts requests in its own memory, and caches no response.",
    fix: "Check Redis and `redis.url`, or raise `redis.timeout`. The gateway connects again by itself.",
  },
  GATEWAY_OVERLOADED: {
    meaning: "The gateway is past a limit in `load_shedding`. The request was not run.",
    fix: "Send it again after the seconds in `Retry-After`. If it lasts, look for a slow subgraph or add gateways.",
  },
  PERSISTED_QUERY_NOT_FOUND: {
    meaning: "A client sent only a hash, and this process does not have its text. It is a normal step of the protocol.",
    fix: "Send the hash again with the text in `query`. Apollo Client does so by itself.",
  },
  PERSISTED_QUERY_NOT_SUPPORTED: {
    meaning: "A client sent an automatic persisted query, and `persisted_queries.automatic` is off.",
    fix: "Send the text without `extensions.persistedQuery`. Apollo Client does so by itself.",
  },
  PERSISTED_QUERY_HASH_MISMATCH: {
    meaning: "The hash in `extensions.persistedQuery` is not the SHA-256 of the text in `query`.",
    fix: "Hash the exact text that is sent, as UTF-8, and write the hash in hexadecimal.",
  },
  PERSISTED_QUERY_NOT_IN_LIST: {
    meaning: "A client named an operation by an id or a hash that no manifest of the safelist has.",
    fix: "Add the client's manifest to `persisted_queries.safelist.manifest` before releasing the client.",
  },
  QUERY_NOT_IN_SAFELIST: {
    meaning: "An operation's text is in no manifest of the safelist. Under `log_only` it is logged and runs.",
    fix: "Generate the client's manifest again, and give it to the gateway.",
  },
  MANIFEST_INVALID: {
    meaning: "A manifest of the safelist cannot be used. A running gateway keeps its last good safelist.",
    fix: "Generate it again with Apollo's generate-persisted-query-manifest or Relay's compiler.",
    cannotRun: true,
  },
} satisfies CodeTable;
