import { setTimeout as sleep } from "node:timers/promises";
import { addUp } from "../telemetry/metrics/exposition.js";
import { Instruments } from "../telemetry/metrics/instruments.js";
import { processSnapshot } from "../telemetry/metrics/process.js";
import type { Snapshot } from "../telemetry/metrics/snapshot.js";
import { GONE, type Worker } from "./worker.js";

const ANSWER_MS = 1000;
const STEPS_PER_UNIT = 2 ** 20;

interface Account {
  latest: Snapshot;
  /** The question that is still open. A worker that hangs is not sent another. */
  asking: Promise<void> | undefined;
}

/**
 * Multiples of a power of two add up to the same in any order. Other fractions could come out lower in the last digit
 * once a worker has ended, and Prometheus takes any fall for a restart.
 */
function exact(snapshot: Snapshot): Snapshot {
  return snapshot.map((metric) => ({
    ...metric,
    values: metric.values.map((one) => ({ ...one, value: Math.round(one.value * STEPS_PER_UNIT) / STEPS_PER_UNIT })),
  }));
}

/** Keeps what each worker last reported, so that no counter falls when one hangs or ends. */
export class MetricsLedger {
  readonly #accounts = new Map<Worker, Account>();
  /** The counters and histograms of all the workers that have ended. */
  #retired: Promise<Snapshot> = Promise.resolve([]);
  #endings = 0;

  add(worker: Worker): void {
    const account: Account = { latest: [], asking: undefined };
    this.#accounts.set(worker, account);
    void worker.ended.then(() => {
      this.#accounts.delete(worker);
      this.#endings += 1;
      const lasting = account.latest.filter(({ type }) => `${type}` !== "gauge");
      this.#retired = this.#retired.then((earlier) => addUp([earlier, lasting]));
    });
  }

  /** Asks the workers that take connections. */
  async collect(members: readonly Worker[]): Promise<Snapshot[]> {
    const answers = Promise.all(members.map((worker) => this.#ask(worker)));
    await Promise.race([answers, sleep(ANSWER_MS, undefined, { ref: false })]);

    // Both are read in one turn, so that a worker which ends meanwhile is in exactly one of them.
    const [retired, living] = [this.#retired, [...this.#accounts.values()].map(({ latest }) => latest)];
    return [...living, ...(await Promise.all([retired, this.#census(members), processSnapshot().then(exact)]))];
  }

  #ask(worker: Worker): Promise<void> | undefined {
    const account = this.#accounts.get(worker);
    if (!account) return undefined;
    account.asking ??= worker
      .call("metrics")
      .then((snapshot) => {
        if (snapshot !== GONE) account.latest = exact(snapshot);
      })
      .finally(() => {
        account.asking = undefined;
      });
    return account.asking;
  }

  #census(members: readonly Worker[]): Promise<Snapshot> {
    const accounts = members.flatMap((worker) => this.#accounts.get(worker) ?? []);
    const stalled = accounts.filter(({ asking }) => asking).length;
    const instruments = new Instruments();
    const workers = instruments.gauge("workers", "Workers, by whether they answered this scrape in time.", ["state"]);
    workers.set({ state: "answering" }, accounts.length - stalled);
    workers.set({ state: "stalled" }, stalled);
    instruments.counter("worker_exits_total", "Workers that have ended.").inc(this.#endings);
    return instruments.snapshot();
  }
}
