import { lstat } from "node:fs/promises";
import { dirname } from "node:path";
import type { Environment } from "../../config/expand.js";
import { type Config, type ConfigOptions, parseConfig, readConfig, type TextReader } from "../../config/read-config.js";
import { after, type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import { problem, systemCodeOf } from "../../diagnostics/problem.js";
import type { OverrideLabels } from "../engine/compiled/override-labels.js";
import type { EngineName } from "../engine/engines.js";
import type { OperationLimits } from "../engine/operation-limits.js";
import type { SourceSettings } from "../loader/open-loader.js";
import type { RequestLimits } from "../server/graphql-route.js";
import type { DrainOptions } from "../server/server.js";
import type { SubgraphSettings } from "../subgraphs/endpoints.js";
import type { HealthSettings } from "../subgraphs/health-settings.js";
import type { LogLevel } from "../telemetry/log.js";
import { type ConfigFile, configFileOf } from "./config-file.js";
import { limitsOf } from "./limit-settings.js";
import { type Flags, readOverrides } from "./overrides.js";
import { type GatewayConfig, gatewayConfigSchema } from "./schema.js";
import { sourceSettingsOf } from "./source-settings.js";
import { subgraphSettingsOf } from "./subgraph-settings.js";

export const DEFAULT_CONFIG = "gateway.yaml";

/** Everything that a gateway runs by, with flags, variables, gateway.yaml and defaults merged. */
export interface Settings extends SourceSettings {
  readonly engine: EngineName;
  readonly host: string;
  readonly port: number;
  readonly workers: number;
  readonly explorer: boolean;
  readonly adminHost: string;
  /** Without it there is no admin listener. */
  readonly adminPort: number | undefined;
  readonly adminToken: string | undefined;
  readonly logLevel: LogLevel;
  readonly subgraphs: SubgraphSettings;
  readonly health: HealthSettings;
  readonly shutdown: DrainOptions;
  readonly limits: RequestLimits & OperationLimits;
  readonly cacheBytes: number;
  readonly overrideLabels: OverrideLabels;
  readonly scopesClaim: string;
  readonly file: ConfigFile;
}

/** The default file may be absent. A broken symlink to it is not absent: it is a mount that failed. */
async function readGatewayConfig(
  path: string | undefined,
  options: ConfigOptions,
): Promise<Outcome<Config<GatewayConfig>>> {
  const absent = path === undefined && systemCodeOf(await lstat(DEFAULT_CONFIG).catch((error) => error)) === "ENOENT";
  if (absent) return parseConfig({ file: DEFAULT_CONFIG, text: "" }, gatewayConfigSchema, options);

  const config = await readConfig(path ?? DEFAULT_CONFIG, gatewayConfigSchema, options);
  if (!config.ok || config.value.source.text.trim() !== "") return config;
  const { file } = config.value.source;
  const empty = problem("CONFIG_INVALID", `${file} is empty, so every setting has its default.`, {
    severity: "warning",
    locations: [{ file, line: 1, column: 1 }],
    help: "If a template or a copy failed, write the file again. Otherwise delete it.",
  });
  return succeed(config.value, [empty]);
}

function settingsOf(config: GatewayConfig): Omit<Settings, keyof SourceSettings | "file" | "subgraphs"> {
  const { reload, shutdown, limits } = config;
  return {
    engine: config.engine,
    host: config.host,
    port: config.port,
    workers: config.workers,
    explorer: config.explorer,
    adminHost: config.admin.host,
    adminPort: config.admin.port,
    adminToken: config.admin.token,
    logLevel: config.log_level,
    health: { mode: reload.health_check, timeoutMs: reload.health_check_timeout },
    shutdown: { delayMs: shutdown.delay, graceMs: shutdown.grace },
    limits: limitsOf(config),
    scopesClaim: config.auth.scopes_claim,
    cacheBytes: limits.plan_cache_bytes,
    overrideLabels: new Map(Object.entries(config.override_labels)),
  };
}

export async function loadSettings(flags: Flags, env: Environment, files?: TextReader): Promise<Outcome<Settings>> {
  const overrides = readOverrides(flags, env);
  if (!overrides.ok) return overrides;
  const { config: path, ...launch } = overrides.value;
  const config = await readGatewayConfig(path, { env, files });
  if (!config.ok) return config;
  const written = configFileOf(config.value, dirname(path ?? DEFAULT_CONFIG));
  const subgraphs = await subgraphSettingsOf(written);
  if (!subgraphs.ok) return after(config.diagnostics, subgraphs);
  const source = sourceSettingsOf(written.config, written.folder, { launch, flags, env });
  const settings = { ...settingsOf(written.config), ...launch, ...source, subgraphs: subgraphs.value };
  // Features follow the engine and the admin listener, which flags can set.
  const file = {
    ...written,
    config: {
      ...written.config,
      engine: settings.engine,
      admin: { ...written.config.admin, port: settings.adminPort },
    },
  };
  return succeed({ ...settings, file }, [...config.diagnostics, ...subgraphs.diagnostics]);
}
