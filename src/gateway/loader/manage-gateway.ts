import type { Log } from "../telemetry/log.js";
import type { ArtifactManagerOptions, EmbeddedHookOptions, StockHookOptions } from "./artifact-manager.js";
import { fileSource } from "./file-source.js";
import type { HookOptions, HookResult } from "./hook.js";
import { Loader } from "./loader.js";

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
  {
    artifact: path,
    healthCheck: isChecked = true,
    healthCheckTimeoutMs = 5000,
    logger = stderrLog,
  }: ArtifactManagerOptions,
): Promise<HookResult> {
  const loader = new Loader(fileSource(path), logger);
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
