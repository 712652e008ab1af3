import { type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import type { Settings } from "../config/settings.js";
import { importEngine } from "../engine/engines.js";
import type { SupergraphHook } from "../loader/hook.js";
import { openPipeline } from "../pipeline/features.js";
import type { SubgraphHealth } from "../subgraphs/health.js";
import { type Log, logDiagnostic } from "../telemetry/log.js";
import type { Snapshot } from "../telemetry/metrics/snapshot.js";
import type { Address } from "./listen.js";
import type { Reply } from "./reply.js";
import { type DrainOptions, GatewayServer } from "./server.js";
import { sideRoutesOf } from "./side-routes.js";

/** What answers on the public port: this process, or its workers. */
export interface Serving {
  readonly address: Address;
  /** Starts to serve whatever the hook gives. */
  follow(supergraphSdl: SupergraphHook): Promise<void>;
  /** Undefined when no worker is there to ask. */
  probeSubgraphs(timeoutMs: number): Promise<readonly SubgraphHealth[] | undefined>;
  /** The parts that add up to the metrics of all that serve. */
  metrics(): Promise<readonly Snapshot[]>;
  /** Only with a response cache. It gives undefined when no worker is there to ask. */
  readonly invalidateCache: ((body: string) => Promise<Reply | undefined>) | undefined;
  /** Closes the port in the end, and resolves with whether every request finished. */
  drain(options: DrainOptions, hurry: AbortSignal): Promise<boolean>;
  /** Frees what is left after the drain. */
  stop(): Promise<void>;
}

export async function serveInProcess(settings: Settings, log: Log): Promise<Outcome<Serving>> {
  const opened = await openPipeline(settings.file, log);
  if (!opened.ok) return opened;
  for (const warning of opened.diagnostics) logDiagnostic(log, warning);
  const pipeline = opened.value;
  const server = new GatewayServer(settings.limits, log);
  server.pipeline = pipeline;
  server.sideRoutes = await sideRoutesOf(settings);
  const address = await server.listen(settings.host, settings.port);
  if (!address.ok) return pipeline.stop().then(() => address);
  return succeed({
    address: address.value,
    async follow(supergraphSdl) {
      const startEngine = await importEngine[settings.engine]();
      server.engine = startEngine({ ...settings, supergraphSdl, log, hooks: pipeline.hooks });
    },
    probeSubgraphs: async (timeoutMs) => server.engine?.probeSubgraphs(timeoutMs) ?? [],
    invalidateCache: pipeline.cache?.invalidate,
    metrics: async () => [await pipeline.metrics()],
    drain: (options, hurry) => server.drain(options, hurry),
    async stop() {
      await server.engine?.stop();
      await pipeline.stop();
    },
  });
}
