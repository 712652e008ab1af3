import type { ProjectLoader } from "../compose/config/load-project.js";
import { watchProject } from "../compose/config/watch-project.js";
import { RemoteSchemas } from "../compose/sources/remote-schemas.js";
import { after, type Diagnostic, type Outcome, succeed } from "../diagnostics/diagnostic.js";
import { problem } from "../diagnostics/problem.js";
import { displayPath } from "../diagnostics/source.js";
import type { Settings } from "../gateway/config/settings.js";
import { GatewayServer } from "../gateway/server/server.js";
import { DevGateway } from "./dev-gateway.js";
import { eventLog } from "./event-log.js";
import type { Tell } from "./events.js";
import { GraphLoop } from "./graph/graph-loop.js";
import { DevPage } from "./page/page.js";
import { type SettingsOptions, settingsFileOf, watchSettings } from "./settings.js";
import { StandIns } from "./subgraphs/stand-ins.js";
import { StatusReports } from "./subgraphs/status-reports.js";

const REFETCH_MS = 1000;

export interface DevOptions extends SettingsOptions {
  readonly load: ProjectLoader;
  readonly tell: Tell;
  readonly cacheFolder?: string | undefined;
}

function addressWarnings(first: Settings, now: Outcome<Settings>): Diagnostic[] {
  if (!now.ok || (now.value.host === first.host && now.value.port === first.port)) return [];
  const help = "Start `graphweld dev` again to move it.";
  return [
    problem("CONFIG_INVALID", "The gateway keeps the address that it started on.", { severity: "warning", help }),
  ];
}

async function followGraph(loop: GraphLoop, { load, env, signal, pollMs }: DevOptions): Promise<void> {
  const remotes = new RemoteSchemas(REFETCH_MS, signal);
  for await (const { project } of watchProject(load, { signal, env, pollMs, remotes })) loop.take(project);
}

/** Watches, composes and serves until `signal` aborts. It fails only when it cannot start. */
export async function runDev(options: DevOptions): Promise<Outcome<undefined>> {
  const { tell, mock, signal, cacheFolder } = options;
  const settings = watchSettings(options);
  const { value: first } = await settings.next();
  if (!first?.ok) return first ?? succeed(undefined);

  const log = eventLog(tell);
  const server = new GatewayServer(first.value.limits, log);
  const observer = new DevPage();
  server.sideRoutes = await observer.routes(first.value.host);
  const address = await server.listen(first.value.host, first.value.port);
  if (!address.ok) return address;
  tell({ event: "listening", address: address.value, diagnostics: first.diagnostics });

  const standIns = new StandIns(mock, log, () => void reports.update());
  const reports = new StatusReports(() => standIns.statuses(), mock, observer, tell);
  const gateway = new DevGateway(server, { standIns, observer, log });
  const loop = new GraphLoop({ serve: (artifact) => gateway.serve(artifact), observer, tell, signal, cacheFolder });

  async function configure(next: Settings): Promise<Outcome<unknown>> {
    const configured = await gateway.configure(next);
    if (configured.ok) observer.allowOrigins(next.file.config.cors?.origins);
    return configured;
  }

  async function followSettings(initial: Settings): Promise<void> {
    for await (const next of settings) {
      const applied = next.ok ? after(next.diagnostics, await configure(next.value)) : next;
      const diagnostics = [...applied.diagnostics, ...addressWarnings(initial, next)];
      tell({ event: "settings", file: displayPath(settingsFileOf(options)), isApplied: applied.ok, diagnostics });
      if (applied.ok) loop.retry();
    }
  }

  try {
    const configured = await configure(first.value);
    if (!configured.ok) return configured;
    if (configured.diagnostics.length > 0) {
      const { diagnostics } = configured;
      tell({ event: "settings", file: displayPath(settingsFileOf(options)), isApplied: true, diagnostics });
    }
    await Promise.all([followSettings(first.value), followGraph(loop, options)]);
    return succeed(undefined);
  } finally {
    loop.stop();
    reports.stop();
    await Promise.all([gateway.stop(), standIns.stop()]);
  }
}
