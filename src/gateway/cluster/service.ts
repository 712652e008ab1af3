import type { Socket } from "node:net";
import type { Artifact } from "../../artifact/artifact.js";
import { type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import type { Settings } from "../config/settings.js";
import type { Engine } from "../engine/engine.js";
import { importEngine } from "../engine/engines.js";
import type { HookOptions } from "../loader/hook.js";
import { openPipeline } from "../pipeline/features.js";
import type { Reply } from "../server/reply.js";
import { type DrainOptions, GatewayServer } from "../server/server.js";
import { sideRoutesOf } from "../server/side-routes.js";
import type { SubgraphHealth } from "../subgraphs/health.js";
import type { Log } from "../telemetry/log.js";
import type { Snapshot } from "../telemetry/metrics/snapshot.js";
import type { Siblings } from "./siblings.js";

function given<Value>(value: Value | undefined, name: string): Value {
  if (value === undefined) throw new Error(`The worker has no ${name}.`);
  return value;
}

/** What the primary can ask of a worker: a server and an engine, with the primary in the loader's place. */
export class WorkerService {
  readonly #log: Log;
  readonly #siblings: Siblings;
  readonly #hurry = new AbortController();
  #running: { server: GatewayServer; engine: Engine } | undefined;
  #hook: HookOptions | undefined;
  #candidate: Artifact | undefined;

  constructor(log: Log, siblings: Siblings) {
    this.#siblings = siblings;
    this.#log = log;
  }

  async start(settings: Settings): Promise<void> {
    const pipeline = await openPipeline(settings.file, this.#log, this.#siblings);
    if (!pipeline.ok) throw new Error(pipeline.diagnostics.map(({ message }) => message).join(" "));
    const startEngine = await importEngine[settings.engine]();
    // The first version comes through `update` like every other, so the hook has no result.
    const supergraphSdl = (hook: HookOptions) => {
      this.#hook = hook;
      return new Promise<never>(() => undefined);
    };
    const engine = startEngine({ ...settings, supergraphSdl, log: this.#log, hooks: pipeline.value.hooks });
    const server = new GatewayServer(settings.limits, this.#log);
    server.engine = engine;
    server.pipeline = pipeline.value;
    server.sideRoutes = await sideRoutesOf(settings);
    this.#running = { server, engine };
  }

  ping(): void {}

  adopt(socket?: Socket): void {
    given(this.#running, "server").server.adopt(given(socket, "connection"));
  }

  async prepare(artifact: Artifact): Promise<Outcome<undefined>> {
    this.#candidate = artifact;
    const prepared = (await given(this.#hook, "engine").prepare?.(artifact)) ?? succeed(undefined);
    return prepared.ok ? succeed(undefined, prepared.diagnostics) : prepared;
  }

  checkHealth(): Promise<void> {
    const artifact = given(this.#candidate, "prepared version");
    return given(this.#hook, "engine").healthCheck(artifact.supergraphSdl, artifact);
  }

  hold(): void {
    given(this.#running, "server").server.hold();
  }

  /** Makes the prepared version the live one, and ends the hold. */
  async switch(): Promise<void> {
    const artifact = given(this.#candidate, "prepared version");
    this.#candidate = undefined;
    await given(this.#hook, "engine").update(artifact.supergraphSdl, artifact);
    given(this.#running, "server").server.release();
  }

  probeSubgraphs(timeoutMs: number): Promise<SubgraphHealth[]> {
    return given(this.#running, "engine").engine.probeSubgraphs(timeoutMs);
  }

  metrics(): Promise<Snapshot> {
    return given(this.#running, "server").server.pipeline.metrics();
  }

  async invalidateCache(body: string): Promise<Reply | undefined> {
    return this.#running?.server.pipeline.cache?.invalidate(body);
  }

  forget(tags: readonly number[]): void {
    this.#running?.server.pipeline.cache?.forget(tags);
  }

  forgotten(id: number, isDone: boolean): void {
    this.#siblings.settle(id, isDone);
  }

  drain(options: DrainOptions): Promise<boolean> {
    return given(this.#running, "server").server.drain(options, this.#hurry.signal);
  }

  hurry(): void {
    this.#hurry.abort();
  }

  async exit(): Promise<never> {
    await this.#running?.engine.stop();
    await this.#running?.server.pipeline.stop();
    return process.exit(0);
  }
}
