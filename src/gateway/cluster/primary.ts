import { setTimeout as sleep } from "node:timers/promises";
import { type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import type { Settings } from "../config/settings.js";
import { openPipeline } from "../pipeline/features.js";
import { listen } from "../server/listen.js";
import type { Reply } from "../server/reply.js";
import type { DrainOptions } from "../server/server.js";
import type { Serving } from "../server/serving.js";
import type { SubgraphHealth } from "../subgraphs/health.js";
import { type Log, logDiagnostic } from "../telemetry/log.js";
import { Dispatcher } from "./dispatcher.js";
import { Rollout } from "./rollout.js";
import { Supervisor } from "./supervisor.js";
import { GONE, type Worker } from "./worker.js";

/** The time that a worker gets to report, after a timeout of its own has passed. */
const REPORT_MS = 1000;

const pause = (ms: number, signal?: AbortSignal) => sleep(ms, undefined, { signal, ref: false }).catch(() => undefined);

async function drain(workers: readonly Worker[], options: DrainOptions, hurry: AbortSignal): Promise<boolean> {
  const overdue = pause(options.delayMs, hurry)
    .then(() => pause(options.graceMs, hurry))
    .then(() => {
      if (hurry.aborted) for (const worker of workers) void worker.call("hurry");
      return pause(REPORT_MS);
    });
  const drained = Promise.all(workers.map((worker) => worker.call("drain", options)));
  return Promise.race([drained.then((finished) => !finished.includes(false)), overdue.then(() => false)]);
}

/** All workers reach the same subgraphs, so the first that answers speaks for all. */
async function probe(workers: readonly Worker[], timeoutMs: number): Promise<SubgraphHealth[] | undefined> {
  for (const worker of workers) {
    const health = await Promise.race([worker.call("probeSubgraphs", timeoutMs), pause(timeoutMs + REPORT_MS)]);
    if (health && health !== GONE) return health;
  }
  return undefined;
}

/** Any worker does it for all. */
async function invalidate(workers: readonly Worker[], body: string): Promise<Reply | undefined> {
  for (const worker of workers) {
    const reply = await Promise.race([worker.call("invalidateCache", body), pause(3 * REPORT_MS)]);
    if (reply && reply !== GONE) return reply;
  }
  return undefined;
}

/** Binds the port in this process, which serves no request itself. */
export async function serveInWorkers(settings: Settings, log: Log): Promise<Outcome<Serving>> {
  // A mistake in the config must end the command, where a worker that met it would only be started again.
  const trial = await openPipeline(settings.file, log);
  if (!trial.ok) return trial;
  for (const warning of trial.diagnostics) logDiagnostic(log, warning);
  await trial.value.stop();

  const dispatcher = new Dispatcher();
  const address = await listen(dispatcher.server, settings, log);
  if (!address.ok) return address;

  const rollout = new Rollout(settings.health.timeoutMs);
  const ledger =
    settings.adminPort === undefined ? undefined : new (await import("./metrics-ledger.js")).MetricsLedger();
  const supervisor = new Supervisor(settings, log, async (worker) => {
    ledger?.add(worker);
    if (!(await rollout.admit(worker))) return;
    dispatcher.add(worker);
    log.info({ worker: worker.pid }, `Worker ${worker.pid} takes connections.`);
  });

  return succeed({
    address: address.value,
    async follow(supergraphSdl) {
      supervisor.start();
      void supergraphSdl(rollout)
        .then(({ artifact }) => rollout.update(artifact.supergraphSdl, artifact))
        .catch((error) => rollout.isClosed || Promise.reject(error));
    },
    probeSubgraphs: (timeoutMs) => probe(rollout.members, timeoutMs),
    invalidateCache: trial.value.cache && ((body) => invalidate(rollout.members, body)),
    metrics: async () => ledger?.collect(rollout.members) ?? [],
    async drain(options, hurry) {
      supervisor.stopReplacing();
      await rollout.close();
      const finished = await drain(rollout.members, options, hurry);
      await supervisor.stop();
      dispatcher.close();
      return finished;
    },
    stop: () => supervisor.stop(),
  });
}
