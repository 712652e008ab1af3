import { type Outcome, succeed } from "../diagnostics/diagnostic.js";
import { problem } from "../diagnostics/problem.js";
import type { AdminListener } from "./admin/listener.js";
import type { Administered } from "./admin/routes.js";
import type { Settings } from "./config/settings.js";
import { openLoader } from "./loader/open-loader.js";
import type { Address } from "./server/listen.js";
import { type Serving, serveInProcess } from "./server/serving.js";
import { type Log, logDiagnostic } from "./telemetry/log.js";

export interface Gateway {
  readonly address: Address;
  /** Reads the artifact now. */
  reload(): void;
  /** Drains, then frees everything. `hurry` ends the wait for requests in flight. */
  stop(hurry: AbortSignal): Promise<void>;
}

async function openServing(settings: Settings, log: Log): Promise<Outcome<Serving>> {
  const serve = settings.workers > 1 ? (await import("./cluster/primary.js")).serveInWorkers : serveInProcess;
  return serve(settings, log);
}

async function openAdminIfSet(
  settings: Settings,
  gateway: Administered,
  log: Log,
): Promise<Outcome<AdminListener | undefined>> {
  const { adminHost: host, adminPort: port, adminToken: token } = settings;
  if (port === undefined) return succeed(undefined);
  const { openAdmin } = await import("./admin/listener.js");
  return openAdmin({ host, port, token }, gateway, log);
}

function announce({ engine }: Settings, { origin, port }: Address, admin: Address | undefined, log: Log): void {
  const url = `${origin}/graphql`;
  log.info({ url, port, engine }, `Listening on ${url}`);
  if (admin) log.info({ adminUrl: admin.origin, adminPort: admin.port }, `Admin listener on ${admin.origin}`);
}

/** Resolves once the ports are bound and the engine is waiting for an artifact. It is ready when that has loaded. */
export async function startGateway(settings: Settings, log: Log): Promise<Outcome<Gateway>> {
  const opened = await openLoader(settings, log);
  if (!opened.ok) return opened;
  const loader = opened.value;
  const bound = await openServing(settings, log);
  if (!bound.ok) return bound;
  const serving = bound.value;
  const unbind = () => serving.drain({ delayMs: 0, graceMs: 0 }, AbortSignal.abort()).then(() => serving.stop());

  const admin = await openAdminIfSet(settings, { loader, serving }, log);
  if (!admin.ok) return unbind().then(() => admin);
  announce(settings, serving.address, admin.value?.address, log);

  await serving
    .follow((hook) => loader.initialize(hook))
    .catch(async (error) => {
      admin.value?.close();
      await unbind();
      throw error;
    });

  return succeed({
    address: serving.address,
    reload: () => void loader.reload(),
    async stop(hurry) {
      const [finished] = await Promise.all([serving.drain(settings.shutdown, hurry), loader.stop()]);
      if (!finished) {
        const message = "Some requests had not finished, and were cut off.";
        logDiagnostic(log, problem("SHUTDOWN_GRACE_EXCEEDED", message, { severity: "warning" }));
      }
      admin.value?.close();
      await serving.stop();
    },
  });
}
