import type { Log } from "../telemetry/log.js";
import type { ArtifactManagerOptions, EmbeddedHookOptions, StockHookOptions } from "./artifact-manager.js";
import type { HookOptions, HookResult } from "./hook.js";
import { sourceSettingsFrom } from "./manager-settings.js";
import { openLoader } from "./open-loader.js";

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

/** Runs the loader against the options of a `supergraphSdl` hook: those of our `Gateway`, or of `ApolloGateway`. */
export async function manageGateway(
  gateway: StockHookOptions & Partial<EmbeddedHookOptions>,
  { healthCheck: isChecked = true, healthCheckTimeoutMs = 5000, logger = stderrLog, ...source }: ArtifactManagerOptions,
): Promise<HookResult> {
  const opened = await openLoader(sourceSettingsFrom(source), logger);
  if (!opened.ok)
    throw new Error(opened.diagnostics.map(({ code, message, help = "" }) => `${code}: ${message} ${help}`).join("\n"));
  const loader = opened.value;
  const healthCheck: HookOptions["healthCheck"] = async (sdl) =>
    isChecked ? within(healthCheckTimeoutMs, gateway.healthCheck(sdl)) : undefined;
  const { graphweld } = gateway;
  if (!graphweld) return (await import("./stock-gateway.js")).loadIntoStockGateway(loader, gateway, healthCheck);

  graphweld.stopped.throwIfAborted();
  graphweld.stopped.addEventListener("abort", () => void loader.stop());
  return loader.initialize({
    prepare: ({ supergraphSdl }) => graphweld.prepare(supergraphSdl),
    healthCheck,
    update: (sdl) => gateway.update(sdl),
  });
}
