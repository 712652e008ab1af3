import { EventEmitter, once } from "node:events";
import type { Artifact } from "../../artifact/artifact.js";
import type { Outcome } from "../../diagnostics/diagnostic.js";
import { messageOf } from "../../diagnostics/problem.js";
import type { HookOptions } from "../loader/hook.js";
import { GONE, type Worker } from "./worker.js";

/** How long a worker may lag behind the others, or behind a timeout of its own, before it counts as stuck. */
export const PATIENCE_MS = 10_000;
/** A version that ends every worker this often is refused, as it may be what ends them. */
const MAX_WIPEOUTS = 2;

/** Asks all, and kills those that take far longer than the first to answer. A fixed limit would fail a large graph. */
async function askAll<Value>(workers: readonly Worker[], ask: (worker: Worker) => Promise<Value>) {
  const askedAt = performance.now();
  const asked = workers.map((worker) => ({ worker, answer: ask(worker) }));
  await Promise.any(asked.map(async ({ answer }) => (await answer) !== GONE || Promise.reject())).catch(
    () => undefined,
  );
  const limitMs = PATIENCE_MS + 3 * (performance.now() - askedAt);
  const answers = await Promise.all(asked.map(({ worker, answer }) => worker.within(limitMs, answer)));
  return answers.filter((answer): answer is Exclude<Awaited<Value>, typeof GONE> => answer !== GONE);
}

/** The loader's hook over many workers: it keeps all that take connections on one version. */
export class Rollout implements HookOptions {
  /** The workers that have the live version, or all of them before there is one. */
  readonly #members = new Set<Worker>();
  readonly #events = new EventEmitter().setMaxListeners(0);
  readonly #closed = new AbortController();
  readonly #healthTimeoutMs: number;
  #live: Artifact | undefined;
  #candidate: Artifact | undefined;
  #updating: Promise<unknown> = Promise.resolve();
  #switching: Promise<unknown> = Promise.resolve();

  constructor(healthTimeoutMs: number) {
    this.#healthTimeoutMs = healthTimeoutMs;
  }

  get isClosed(): boolean {
    return this.#closed.signal.aborted;
  }

  get members(): Worker[] {
    return [...this.#members];
  }

  /** Brings a new worker to the live version, and resolves with whether it may take connections. */
  async admit(worker: Worker): Promise<boolean> {
    let loaded: Artifact | undefined;
    while (loaded !== this.#live) {
      loaded = this.#live;
      if (loaded && !(await this.#load(worker, loaded))) return false;
      await this.#switching;
    }
    if (this.isClosed) return false;
    this.#members.add(worker);
    void worker.ended.then(() => this.#members.delete(worker));
    this.#events.emit("admitted");
    return worker.started;
  }

  async prepare(artifact: Artifact): Promise<Outcome<unknown>> {
    await this.#updating;
    this.#candidate = artifact;
    return (await this.#prepareAll(artifact, true)).outcome;
  }

  async healthCheck(_sdl: string, artifact: Artifact): Promise<void> {
    for (;;) {
      for (const worker of await this.#readyFor(artifact)) {
        if ((await worker.within(this.#healthTimeoutMs + PATIENCE_MS, worker.call("checkHealth"))) !== GONE) return;
      }
    }
  }

  update(_sdl: string, artifact: Artifact): Promise<void> {
    const updating = this.#update(artifact);
    this.#updating = updating.catch(() => undefined);
    return updating;
  }

  /** Lets a switch that has begun end, and begins no other. */
  async close(): Promise<void> {
    this.#closed.abort();
    await this.#switching;
  }

  async #update(artifact: Artifact): Promise<void> {
    // A worker that is stuck is found now, while the others still serve, and not during the hold.
    if (this.#live) await askAll(this.members, (worker) => worker.call("ping"));
    let ready = await this.#readyFor(artifact);
    while (this.members.some((worker) => !ready.includes(worker))) ready = await this.#readyFor(artifact);
    this.#closed.signal.throwIfAborted();

    // No worker starts a request on the new version until none can start one on the old.
    this.#live = artifact;
    this.#switching = askAll(ready, (worker) => worker.call("hold")).then(() =>
      askAll(ready, (worker) => worker.switch()),
    );
    await this.#switching;
  }

  /** Prepares the workers that have joined since `prepare`, and throws if one of them refuses. */
  async #readyFor(artifact: Artifact): Promise<Worker[]> {
    const { workers, outcome } = await this.#prepareAll(artifact);
    if (!outcome.ok) throw new Error(outcome.diagnostics.map(({ message }) => message).join(" "));
    return workers;
  }

  async #prepareAll(artifact: Artifact, afresh = false): Promise<{ workers: Worker[]; outcome: Outcome<unknown> }> {
    // Before the first version there is nothing to fall back on, so the supervisor's pauses are the only brake.
    for (let wipeouts = 0; wipeouts < MAX_WIPEOUTS || !this.#live; wipeouts++) {
      while (this.#members.size === 0) await once(this.#events, "admitted", { signal: this.#closed.signal });
      if (this.#candidate !== artifact) throw new Error("A newer version has replaced it.");
      const workers = this.members;
      const outcomes = await askAll(workers, (worker) => worker.prepare(artifact, afresh));
      const outcome = outcomes.find(({ ok }) => !ok) ?? outcomes[0];
      if (outcome) return { workers, outcome };
      await Promise.all(workers.map(({ ended }) => ended));
    }
    throw new Error("Every worker ended while loading it, and so did their replacements.");
  }

  async #load(worker: Worker, artifact: Artifact): Promise<boolean> {
    const refused = (cause: string) => worker.kill(`it could not load version ${artifact.version}: ${cause}`);
    const prepared = await worker.prepare(artifact).catch((error) => refused(messageOf(error)));
    if (prepared === GONE) return false;
    if (prepared.ok) return (await worker.switch()) !== GONE;
    refused(prepared.diagnostics.map(({ message }) => message).join(" "));
    return false;
  }
}
