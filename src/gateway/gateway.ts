import { type Outcome, succeed } from "../diagnostics/diagnostic.js";
import { problem } from "../diagnostics/problem.js";
import type { Settings } from "./config/settings.js";
import { importEngine } from "./engine/engines.js";
import { openLoader } from "./loader/open-loader.js";
import type { Address } from "./server/listen.js";
import { GatewayServer } from "./server/server.js";
import { type Log, logDiagnostic } from "./telemetry/log.js";

export interface Gateway {
  readonly address: Address;
  /** Reads the artifact now. */
  reload(): void;
  /** Drains, then frees everything. `hurry` ends the wait for requests in flight. */
  stop(hurry: AbortSignal): Promise<void>;
}

/** Resolves once the port is bound and the engine is waiting for an artifact. It is ready when that has loaded. */
export async function startGateway(settings: Settings, log: Log): Promise<Outcome<Gateway>> {
  const opened = await openLoader(settings, log);
  if (!opened.ok) return opened;
  const loader = opened.value;
  const server = new GatewayServer(settings.limits, log);
  const address = await server.listen(settings.host, settings.port);
  if (!address.ok) return address;
  const url = `${address.value.origin}/graphql`;
  log.info({ url, port: address.value.port, engine: settings.engine }, `Listening on ${url}`);

  const startEngine = await importEngine[settings.engine]().catch(async (error) => {
    await server.drain({ delayMs: 0, graceMs: 0 }, AbortSignal.abort());
    throw error;
  });
  const engine = startEngine({ ...settings, supergraphSdl: (hook) => loader.initialize(hook), log });
  server.engine = engine;

  return succeed({
    address: address.value,
    reload: () => loader.reload(),
    async stop(hurry) {
      const [finished] = await Promise.all([server.drain(settings.shutdown, hurry), loader.stop()]);
      if (!finished) {
        const message = "Some requests had not finished, and were cut off.";
        logDiagnostic(log, problem("SHUTDOWN_GRACE_EXCEEDED", message, { severity: "warning" }));
      }
      await engine.stop();
    },
  });
}
