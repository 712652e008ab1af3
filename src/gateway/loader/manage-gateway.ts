import { type Artifact, TRANSLATION } from "../../artifact/artifact.js";
import { orThrow } from "../or-throw.js";
import { translatorsOf } from "../subgraphs/translators.js";
import type { Log } from "../telemetry/log.js";
import type { ArtifactManagerOptions, EmbeddedHookOptions, StockHookOptions } from "./artifact-manager.js";
import type { HookOptions, HookResult } from "./hook.js";
import { managerSettingsFrom } from "./manager-settings.js";
import { openLoader } from "./open-loader.js";
import type { ServiceBuilder } from "./service-builder.js";

function print({ code }: { code?: unknown }, message: string): void {
  process.stderr.write(`graphweld: ${code ? `${code}: ` : ""}${message}\n`);
}

const stderrLog: Log = { debug: () => undefined, info: print, warn: print, error: print };

function within(timeoutMs: number, check: Promise<void>): Promise<void> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error(`The health check took over ${timeoutMs} ms.`)), timeoutMs).unref();
    check.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** A `Gateway` knows a version by its SDL, and a translation can change while the supergraph stays the same. */
function distinctSdl({ supergraphSdl, requires, version }: Artifact): string {
  return requires.includes(TRANSLATION) ? `${supergraphSdl}\n# Version ${version}\n` : supergraphSdl;
}

/** Runs the loader against the options of a `supergraphSdl` hook: those of our `Gateway`, or of `ApolloGateway`. */
export async function manageGateway(
  gateway: StockHookOptions & Partial<EmbeddedHookOptions>,
  { logger = stderrLog, ...options }: ArtifactManagerOptions,
  services: ServiceBuilder,
): Promise<HookResult> {
  const { healthCheck: isChecked, healthCheckTimeoutMs, ...source } = managerSettingsFrom(options);
  const loader = orThrow(await openLoader(source, logger));
  const healthCheck: HookOptions["healthCheck"] = async (sdl) =>
    isChecked ? within(healthCheckTimeoutMs, gateway.healthCheck(sdl)) : undefined;
  const { graphweld } = gateway;
  if (!graphweld)
    return (await import("./stock-gateway.js")).loadIntoStockGateway(loader, gateway, healthCheck, services);

  graphweld.stopped.throwIfAborted();
  graphweld.stopped.addEventListener("abort", () => void loader.stop());
  const announce = async (artifact: Artifact) => {
    const sdl = distinctSdl(artifact);
    graphweld.translate(sdl, await translatorsOf(artifact));
    return sdl;
  };
  const first = await loader.initialize({
    prepare: async (artifact) => graphweld.prepare(await announce(artifact)),
    healthCheck: (_sdl, artifact) => healthCheck(distinctSdl(artifact), artifact),
    update: async (_sdl, artifact) => gateway.update(await announce(artifact)),
  });
  return { ...first, supergraphSdl: await announce(first.artifact) };
}
