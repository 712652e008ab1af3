import { after, type Diagnostic, type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import type { Siblings } from "../cluster/siblings.js";
import type { ConfigFile } from "../config/config-file.js";
import type { GatewayConfig } from "../config/schema.js";
import { hasClaimHeaders } from "../config/sections/auth.js";
import { hasHeaderRules, masksErrors } from "../config/sections/headers.js";
import { sendsPersistedQueries } from "../config/sections/persisted-queries.js";
import type { Log } from "../telemetry/log.js";
import type { Feature, OpenFeature } from "./feature.js";
import { Pipeline } from "./pipeline.js";

type Entry = readonly [isOn: (config: GatewayConfig) => boolean, load: () => Promise<OpenFeature>];

/**
 * Every feature, in the order in which a request meets them. What is off is not imported. Cheap refusals come before a
 * token is verified, and claim headers come after the header rules, so that no rule can forward a client's own.
 */
const entries: readonly Entry[] = [
  [({ admin }) => admin.port !== undefined, async () => (await import("../telemetry/metrics/feature.js")).openMetrics],
  [({ tracing }) => tracing !== undefined, async () => (await import("../telemetry/tracing/feature.js")).openTracing],
  [({ access_log }) => access_log, async () => (await import("../telemetry/access-log.js")).openAccessLog],
  [
    ({ trusted_proxies }) => trusted_proxies.length > 0,
    async () => (await import("../guards/traffic/client-address.js")).openClientAddress,
  ],
  [({ cors }) => cors !== undefined, async () => (await import("../guards/browsers/cors.js")).openCors],
  [
    ({ load_shedding }) => load_shedding !== undefined,
    async () => (await import("../guards/traffic/load-shedding.js")).openLoadShedding,
  ],
  [
    ({ rate_limits }) => rate_limits.length > 0,
    async () => (await import("../guards/traffic/rate-limits.js")).openRateLimitsBeforeAuth,
  ],
  [({ csrf }) => csrf.enabled, async () => (await import("../guards/browsers/csrf.js")).openCsrf],
  [({ auth }) => auth.jwt !== undefined, async () => (await import("../guards/identity/jwt.js")).openJwt],
  [
    ({ auth }) => Object.keys(auth.policies).length > 0,
    async () => (await import("../guards/identity/policies.js")).openPolicies,
  ],
  [hasHeaderRules, async () => (await import("../subgraphs/headers/header-rules.js")).openHeaderRules],
  [hasClaimHeaders, async () => (await import("../guards/identity/claim-headers.js")).openClaimHeaders],
  [masksErrors, async () => (await import("../subgraphs/mask-errors.js")).openErrorMasking],
  [({ plugins }) => plugins.length > 0, async () => (await import("../plugins/feature.js")).openPlugins],
  [
    ({ rate_limits }) => rate_limits.some(({ claim }) => claim !== undefined),
    async () => (await import("../guards/traffic/rate-limits.js")).openRateLimitsByClaim,
  ],
  [
    ({ persisted_queries }) => persisted_queries.safelist !== undefined,
    async () => (await import("../guards/persisted/safelist.js")).openSafelist,
  ],
  // Even when they are off, a client that sends a hash must be told so.
  [() => true, async () => (await import("../guards/persisted/automatic.js")).openAutomaticQueries],
  [({ auth }) => auth.require, async () => (await import("../guards/identity/require.js")).openRequireAuth],
  [({ cost }) => cost !== undefined, async () => (await import("../guards/cost/cost-limit.js")).openCostLimit],
  [({ routes }) => routes !== undefined, async () => (await import("../routes/feature.js")).openRoutes],
  [
    ({ response_cache }) => Boolean(response_cache),
    async () => (await import("../cache/feature.js")).openResponseCache,
  ],
  [sendsPersistedQueries, async () => (await import("../subgraphs/persisted-queries.js")).openSubgraphPersistedQueries],
  [({ uploads }) => uploads !== undefined, async () => (await import("../uploads/feature.js")).openUploads],
];

export async function openPipeline(file: ConfigFile, log: Log, siblings?: Siblings): Promise<Outcome<Pipeline>> {
  const features: Feature[] = [];
  const warnings: Diagnostic[] = [];
  for (const [isOn, load] of entries) {
    if (!isOn(file.config)) continue;
    const opened = await (await load())(file, log, { earlier: [...features], siblings });
    if (!opened.ok) {
      await new Pipeline(features).stop();
      return after(warnings, opened);
    }
    features.push(opened.value);
    warnings.push(...opened.diagnostics);
  }
  return succeed(new Pipeline(features), warnings);
}
