import { allOf, type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import type { SubgraphOverride, SubgraphSettings } from "../subgraphs/endpoints.js";
import type { TlsSettings, TransportSettings } from "../subgraphs/transport-settings.js";
import { type ConfigFile, placeOf } from "./config-file.js";
import type { GatewayConfig } from "./schema.js";

type Own = Partial<GatewayConfig["subgraphs"][string]>;

/** A subgraph's section over that of the defaults. The schema fills in keys that are not written, and those lose. */
function overlay<Section extends object>(
  base: NoInfer<Section> | false | undefined,
  own: Section | false | undefined,
  isWritten: (key: string) => boolean,
): Section | undefined {
  if (!own || !base) return (own ?? base) || undefined;
  return { ...base, ...Object.fromEntries(Object.entries(own).filter(([key]) => isWritten(key))) };
}

function transportOf(file: ConfigFile, name: string, own: Own, tls: TlsSettings | undefined): TransportSettings {
  const defaults = file.config.subgraph_defaults;
  const writtenIn = (section: string) => (key: string) =>
    file.places.has(JSON.stringify(["subgraphs", name, section, key]));
  const retry = overlay(defaults.retry, own.retry, writtenIn("retry"));
  const breaker = overlay(defaults.circuit_breaker, own.circuit_breaker, writtenIn("circuit_breaker"));
  const discovery = overlay(defaults.discovery, own.discovery, writtenIn("discovery"));
  const subscriptions = overlay(defaults.subscriptions, own.subscriptions, writtenIn("subscriptions"));
  return {
    maxResponseBytes: own.max_response_bytes ?? defaults.max_response_bytes,
    compression: own.compression ?? defaults.compression,
    setAsideMs: own.set_aside_for ?? defaults.set_aside_for,
    tls,
    retry: retry && {
      attempts: retry.attempts,
      backoffMs: retry.backoff,
      maxBackoffMs: retry.max_backoff,
      budget: retry.budget,
      minPerSecond: retry.min_per_second,
    },
    breaker: breaker && { failureRatio: breaker.failure_ratio, window: breaker.window, openMs: breaker.open_for },
    discovery: discovery && {
      type: discovery.type,
      name: discovery.name,
      refreshMs: discovery.refresh,
      servers: discovery.servers,
    },
    subscriptions: subscriptions && {
      protocol: subscriptions.protocol,
      path: subscriptions.path,
      keepAliveMs: subscriptions.keep_alive,
    },
  };
}

async function tlsOf(
  file: ConfigFile,
  path: readonly string[],
  written: Own["tls"],
  inherited?: TlsSettings,
): Promise<Outcome<TlsSettings | undefined>> {
  if (!written) return succeed(written === false ? undefined : inherited);
  const { readTls } = await import("./tls-settings.js");
  return readTls(file, [...path, "tls"], written, inherited);
}

async function overrideOf(
  file: ConfigFile,
  [name, own]: readonly [string, Own],
  inherited: TlsSettings | undefined,
): Promise<Outcome<readonly [string, SubgraphOverride]>> {
  const tls = await tlsOf(file, ["subgraphs", name], own.tls, inherited);
  if (!tls.ok) return tls;
  const override = {
    urls: own.url,
    timeoutMs: own.timeout,
    transport: transportOf(file, name, own, tls.value),
    hasOwnTls: Boolean(own.tls),
    location: placeOf(file, ["subgraphs", name])[0],
  };
  return succeed([name, override], tls.diagnostics);
}

export async function subgraphSettingsOf(file: ConfigFile): Promise<Outcome<SubgraphSettings>> {
  const { subgraphs, subgraph_defaults: defaults } = file.config;
  const tls = await tlsOf(file, ["subgraph_defaults"], defaults.tls);
  if (!tls.ok) return tls;
  const overrides = allOf(await Promise.all(Object.entries(subgraphs).map((own) => overrideOf(file, own, tls.value))));
  if (!overrides.ok) return overrides;
  const transport = transportOf(file, "", {}, tls.value);
  const settings = { timeoutMs: defaults.timeout, transport, overrides: new Map(overrides.value) };
  return succeed(settings, [...tls.diagnostics, ...overrides.diagnostics]);
}
