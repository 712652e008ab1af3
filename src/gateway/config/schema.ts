import { z } from "zod";
import { MAX_ARTIFACT_BYTES } from "../../artifact/release.js";
import { duration, positiveDuration } from "../../config/duration.js";
import { requestHeaders } from "../../config/headers.js";
import { engineNames } from "../engine/engines.js";
import { healthCheckModes } from "../subgraphs/health-settings.js";
import { logLevels } from "../telemetry/log.js";
import { authKeys } from "./sections/auth.js";
import { browserKeys } from "./sections/browsers.js";
import { headerDefaults, headerOverrides } from "./sections/headers.js";
import { limitKeys } from "./sections/limits.js";
import { persistedQueryDefaults, persistedQueryKeys, persistedQueryOverrides } from "./sections/persisted-queries.js";
import { pluginKeys } from "./sections/plugins.js";
import { responseCacheKeys } from "./sections/response-cache.js";
import { routeKeys } from "./sections/routes.js";
import { subscriptionDefaults, subscriptionOverrides } from "./sections/subscriptions.js";
import { telemetryKeys } from "./sections/telemetry.js";
import { trafficKeys } from "./sections/traffic.js";
import { transportDefaults, transportOverrides } from "./sections/transport.js";
import { uploadKeys } from "./sections/uploads.js";

export const MAX_WORKERS = 256;

const subgraphSchema = z.strictObject({
  ...transportOverrides,
  ...headerOverrides,
  ...persistedQueryOverrides,
  ...subscriptionOverrides,
});

/** `gateway.yaml`. */
export const gatewayConfigSchema = z.strictObject({
  artifact: z
    .string()
    .min(1)
    .optional()
    .describe(
      "An artifact, supergraph SDL or a store: its URL, or its path from this file. By default, supergraph.json in the working directory.",
    ),
  channel: z.string().min(1).optional().describe("The store's channel. By default, production."),
  public_keys: z
    .array(z.string())
    .min(1)
    .optional()
    .describe("Paths from this file, or PEM text. Whatever none of these keys has signed is refused."),
  cache_dir: z
    .string()
    .min(1)
    .optional()
    .describe("Where the last good release is kept, relative to this file. By default, ~/.cache/graphweld."),
  engine: z.enum(engineNames).default("compiled").describe("What runs operations."),
  host: z.string().min(1).default("127.0.0.1").describe("The address to listen on. In a container, use 0.0.0.0."),
  port: z.int().min(0).max(65_535).default(4000).describe("The port to listen on. 0 takes any free port."),
  workers: z.int().min(1).max(MAX_WORKERS).default(1).describe("The number of processes that serve requests."),
  explorer: z.boolean().default(false).describe("Whether `serve` gives browsers GraphiQL. `dev` always does."),
  admin: z
    .strictObject({
      port: z
        .int()
        .min(0)
        .max(65_535)
        .optional()
        .describe("Opens the admin listener on this port. 0 takes any free port."),
      host: z.string().min(1).default("127.0.0.1").describe("The address of the admin listener."),
      token: z
        .string()
        .trim()
        .min(1)
        .optional()
        .describe(
          "The bearer token that `POST /reload` and `POST /cache/invalidate` need. GRAPHWELD_ADMIN_TOKEN replaces it.",
        ),
    })
    .prefault({})
    .describe("The second listener, for `/status`, `/metrics`, `POST /reload` and `POST /cache/invalidate`."),
  log_level: z.enum(logLevels).default("info").describe("The least severe level that is logged."),
  subgraph_defaults: z
    .strictObject({ ...transportDefaults, ...headerDefaults, ...persistedQueryDefaults, ...subscriptionDefaults })
    .prefault({})
    .describe("Settings for every subgraph."),
  subgraphs: z
    .record(z.string(), subgraphSchema.describe("Settings for the subgraph of this name."))
    .prefault({})
    .describe("Settings for single subgraphs, by name."),
  override_labels: z
    .record(
      z.string(),
      z
        .union([z.boolean(), z.number().min(0).max(100)])
        .describe("true, false, or the percentage of requests for which the label is on."),
    )
    .prefault({})
    .describe("The labels of `@override`, by name. A custom label that is not listed is off."),
  reload: z
    .strictObject({
      poll_interval: positiveDuration.prefault("10s").describe("The longest time between two polls of a healthy URL."),
      download_timeout: positiveDuration.prefault("30s").describe("The time for one download, redirects included."),
      max_bytes: z
        .int()
        .min(1)
        .max(MAX_ARTIFACT_BYTES)
        .default(MAX_ARTIFACT_BYTES)
        .describe("The size of an artifact, or of any other file from its source."),
      headers: requestHeaders.prefault({}).describe("Headers to send to the artifact's URL, and to no other origin."),
      health_check: z
        .enum(healthCheckModes)
        .default("changed")
        .describe(
          "Which subgraphs must answer before a new version goes live: the new and changed ones, all, or none.",
        ),
      health_check_timeout: positiveDuration
        .prefault("5s")
        .describe("The time that a subgraph has to answer the check."),
    })
    .prefault({})
    .describe("How a new artifact goes live."),
  shutdown: z
    .strictObject({
      delay: duration.prefault("0s").describe("How long new requests are still served after readiness turns 503."),
      grace: duration.prefault("25s").describe("How long requests in flight then have to finish."),
    })
    .prefault({})
    .describe("What happens on SIGTERM and SIGINT."),
  ...limitKeys,
  ...authKeys,
  ...browserKeys,
  ...trafficKeys,
  ...persistedQueryKeys,
  ...uploadKeys,
  ...routeKeys,
  ...responseCacheKeys,
  ...pluginKeys,
  ...telemetryKeys,
});

export type GatewayConfig = z.output<typeof gatewayConfigSchema>;
