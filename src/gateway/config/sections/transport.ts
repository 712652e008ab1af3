import { isIP } from "node:net";
import { z } from "zod";
import { positiveDuration } from "../../../config/duration.js";
import { httpUrl } from "../../../config/http-url.js";
import { DEFAULT_MAX_RESPONSE_BYTES } from "../../subgraphs/transport-settings.js";

/** An answer is read as one string, and V8 holds none longer than about 536 million characters. */
const responseBytes = z.int().min(1).max(500_000_000);

const retry = z.strictObject({
  attempts: z.int().min(1).max(10).default(3).describe("The most tries for one query, the first included."),
  backoff: positiveDuration
    .prefault("100ms")
    .describe("The wait before the first retry. It doubles for each further one, and jitter takes off up to half."),
  max_backoff: positiveDuration.prefault("2s").describe("The longest wait, unless `Retry-After` asks for more."),
  budget: z.number().min(0).max(10).default(0.2).describe("Retries as a share of the queries of the last 10 seconds."),
  min_per_second: z.number().min(0).default(5).describe("Retries that are allowed on top of the budget."),
});

const circuitBreaker = z.strictObject({
  window: z.int().min(1).max(10_000).default(20).describe("How many of the latest requests are judged."),
  failure_ratio: z.number().gt(0).lt(1).default(0.5).describe("It opens when more than this share of them failed."),
  open_for: positiveDuration.prefault("10s").describe("How long requests are refused before one is let through."),
});

function isDnsServer(server: string): boolean {
  const [, bracketed, plain, port = "53"] = /^(?:\[(.+)\]|([\d.]+))(?::(\d+))?$/.exec(server) ?? [];
  const isAddress = bracketed === undefined ? isIP(plain ?? server) !== 0 : isIP(bracketed) === 6;
  return isAddress && Number(port) >= 1 && Number(port) <= 65_535;
}

const discovery = z.strictObject({
  type: z.enum(["a", "srv"]).default("a").describe("`a` reads A and AAAA records. `srv` also gives ports and ranks."),
  refresh: positiveDuration.prefault("10s").describe("The time between two lookups."),
  servers: z
    .array(z.string().refine(isDnsServer, "must be an IP address with an optional port, such as 127.0.0.1:8600"))
    .min(1)
    .optional()
    .describe("The DNS servers to ask, such as Consul's 127.0.0.1:8600. By default, the system's."),
});

const namedDiscovery = discovery.extend({
  name: z
    .string()
    .regex(/^[\w.-]{1,253}$/, "must be a DNS name, such as _http._tcp.users.example.com")
    .optional()
    .describe("The name to look up. By default, the URL's host."),
});

const pem = (what: string) => z.string().min(1).optional().describe(`${what}: a path from this file, or PEM text.`);

const tls = z.strictObject({
  ca: pem("The authorities to trust, in place of the usual ones"),
  cert: pem("The gateway's client certificate, followed by any intermediate ones"),
  key: pem("That certificate's private key, unencrypted"),
});

/** `true` is the section with no keys. */
function orSwitch<Section extends z.ZodObject>(section: Section, description: string) {
  return z
    .union([z.boolean(), section])
    .transform((value): z.output<Section> | false => (value === true ? section.parse({}) : value))
    .optional()
    .describe(description);
}

const laidOver = (key: string) => `Its keys replace those of \`subgraph_defaults.${key}\`, and \`false\` turns it off.`;
const replaces = (key: string) => `Replaces \`subgraph_defaults.${key}\` for this subgraph.`;

export const transportDefaults = {
  timeout: positiveDuration
    .prefault("30s")
    .describe("The time for one subgraph request, from connecting to the last byte, retries included."),
  max_response_bytes: responseBytes
    .default(DEFAULT_MAX_RESPONSE_BYTES)
    .describe("The size of a subgraph's answer, after decompression."),
  compression: z.boolean().default(false).describe("Whether to ask for compressed answers. They are read either way."),
  retry: orSwitch(retry, "Sends a query again after a failed connection, 429, 502, 503 or 504. Never a mutation."),
  circuit_breaker: orSwitch(circuitBreaker, "Refuses requests to a subgraph at once while it keeps failing."),
  discovery: orSwitch(discovery, "Finds a subgraph's servers in DNS, and spreads requests over them."),
  set_aside_for: positiveDuration
    .prefault("5s")
    .describe("How long one of several URLs or addresses is left out after it fails."),
  tls: tls.optional().describe("Certificates for https URLs."),
};

export const transportOverrides = {
  url: z
    .union([httpUrl, z.array(httpUrl).min(1)])
    .transform((urls) => [urls].flat())
    .optional()
    .describe("Replaces the subgraph's URL in the artifact. Requests are spread over a list."),
  timeout: positiveDuration.optional().describe(replaces("timeout")),
  max_response_bytes: responseBytes.optional().describe(replaces("max_response_bytes")),
  compression: z.boolean().optional().describe(replaces("compression")),
  retry: orSwitch(retry, laidOver("retry")),
  circuit_breaker: orSwitch(circuitBreaker, laidOver("circuit_breaker")),
  discovery: orSwitch(namedDiscovery, laidOver("discovery")),
  set_aside_for: positiveDuration.optional().describe(replaces("set_aside_for")),
  tls: orSwitch(tls, laidOver("tls")),
};
