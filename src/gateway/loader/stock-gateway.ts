import { Supergraph } from "@apollo/federation-internals";
import { parse } from "graphql";
import { checkFeatures } from "../engine/features.js";
import { outlineOf } from "../supergraph/outline.js";
import type { Log } from "../telemetry/log.js";
import type { ArtifactManagerOptions, StockHookOptions } from "./artifact-manager.js";
import { fileSource } from "./file-source.js";
import type { HookResult } from "./hook.js";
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

/** Runs the loader against `ApolloGateway`'s own `update` and `healthCheck`, making up for what they lack. */
export async function loadIntoStockGateway(
  gateway: StockHookOptions,
  { artifact: path, healthCheck = true, healthCheckTimeoutMs = 5000, logger = stderrLog }: ArtifactManagerOptions,
): Promise<HookResult> {
  let liveSdl = "";
  const first = await new Loader(fileSource(path), logger).initialize({
    async prepare(artifact) {
      const features = checkFeatures(outlineOf(parse(artifact.supergraphSdl, { noLocation: true })), "apollo");
      if (!features.ok) return features;
      // The gateway skips validation when NODE_ENV is production, and finds other faults only halfway through `update`.
      const supergraph = Supergraph.build(artifact.supergraphSdl, { validateSupergraph: true });
      supergraph.apiSchema();
      supergraph.subgraphs();
      return features;
    },
    healthCheck: async (sdl) => (healthCheck ? within(healthCheckTimeoutMs, gateway.healthCheck(sdl)) : undefined),
    update(sdl) {
      try {
        gateway.update(sdl);
        liveSdl = sdl;
      } catch (error) {
        // A failed update may leave parts of both versions, and makes the gateway ignore the same SDL next time.
        gateway.update(liveSdl);
        throw error;
      }
    },
  });
  liveSdl = first.supergraphSdl;
  return first;
}
