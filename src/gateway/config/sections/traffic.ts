import { z } from "zod";
import { positiveDuration } from "../../../config/duration.js";
import { parseRange } from "../../guards/traffic/addresses.js";

function isRedisUrl(text: string): boolean {
  try {
    const { protocol, hostname, pathname, username, password, hash } = new URL(text);
    decodeURIComponent(`${username}:${password}`);
    return /^rediss?:$/.test(protocol) && hostname !== "" && /^(\/\d*)?$/.test(pathname) && hash === "";
  } catch {
    return false;
  }
}

const proxy = z
  .string()
  .trim()
  .refine((text) => parseRange(text) !== undefined, {
    error: "is not an IP address or a CIDR range",
    params: { help: "Write an address such as 10.0.0.7, or a range such as 10.0.0.0/8 or fd00::/8." },
  });

const rateLimit = z
  .strictObject({
    limit: z.int().min(1).describe("The number of requests that one client may send in a window."),
    window: positiveDuration
      .refine((milliseconds) => milliseconds % 1000 === 0, "must be a whole number of seconds")
      .describe("How long a count lasts, from the client's first request. Whole seconds."),
    claim: z.string().min(1).optional().describe("Counts by this claim of the verified token, such as `sub`."),
    header: z
      .string()
      .regex(/^[\w!#$%&'*+.^`|~-]+$/, "is not a valid header name")
      .toLowerCase()
      .optional()
      .describe("Counts by the value of this request header."),
  })
  .refine(({ claim, header }) => claim === undefined || header === undefined, {
    error: "has both a claim and a header",
    params: { help: "Keep one of them, or write two limits." },
  });

export type RateLimit = z.output<typeof rateLimit>;

const redis = z.strictObject({
  url: z
    .string()
    .trim()
    .refine(isRedisUrl, {
      error: "is not a Redis URL",
      params: { help: "Write redis://HOST:6379, or rediss:// for TLS. Percent-encode the symbols in a password." },
    })
    .describe("`redis://USER:PASSWORD@HOST:PORT/DATABASE`, or `rediss://` for TLS. Only the host is required."),
  prefix: z.string().default("graphweld:").describe("What every key starts with. Gateways with one prefix share."),
  timeout: positiveDuration.prefault("250ms").describe("The time for one command, after which Redis counts as down."),
});

export type RedisConfig = z.output<typeof redis>;

export const trafficKeys = {
  trusted_proxies: z
    .array(proxy)
    .prefault([])
    .describe("The addresses and CIDR ranges of proxies whose `x-forwarded-for` is believed."),
  rate_limits: z
    .array(rateLimit)
    .prefault([])
    .describe("Limits on each client's requests. A client is its address, unless it has the limit's claim or header."),
  redis: redis.optional().describe("Where workers and gateways share the counts of rate limits, and cached responses."),
  load_shedding: z
    .strictObject({
      max_in_flight: z.int().min(1).optional().describe("The number of requests that one process works on at once."),
      max_event_loop_delay: positiveDuration.optional().describe("How far a busy process may fall behind its timers."),
    })
    .refine(
      ({ max_in_flight, max_event_loop_delay }) => (max_in_flight ?? max_event_loop_delay) !== undefined,
      "needs max_in_flight or max_event_loop_delay",
    )
    .optional()
    .describe("When new requests are refused with 503."),
};
