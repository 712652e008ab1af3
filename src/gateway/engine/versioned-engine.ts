import type { Artifact } from "../../artifact/artifact.js";
import { after, type Outcome } from "../../diagnostics/diagnostic.js";
import { listOf } from "../../diagnostics/wording.js";
import type { RequestContext } from "../request-context.js";
import { SubgraphClient } from "../subgraphs/client.js";
import { type Endpoint, resolveEndpoints } from "../subgraphs/endpoints.js";
import { endpointsToProbe, healthOf, probe, type SubgraphHealth } from "../subgraphs/health.js";
import { Pools } from "../subgraphs/pools.js";
import { type Translators, translatorsOf } from "../subgraphs/translators.js";
import { type Outline, subgraphsOf } from "../supergraph/outline.js";
import type { PlannedSubscription } from "./compiled/subscribe/planned-subscription.js";
import type { Subscriptions } from "./compiled/subscribe/subscriptions.js";
import type { Answer, Engine, EngineOptions, OperationRequest, OperationResult } from "./engine.js";

export type SubgraphClients = ReadonlyMap<string, SubgraphClient>;

export interface Executed extends Answer {
  /** In place of the body. It outlives the version that planned it, so the engine opens it. */
  readonly subscription?: PlannedSubscription | undefined;
}

/** Runs operations against one supergraph. */
export type Executor = (
  request: OperationRequest,
  context: RequestContext,
  subgraphs: SubgraphClients,
) => Promise<Executed>;

/** A supergraph that is ready to serve. */
export interface Built {
  readonly outline: Outline;
  readonly executor: Executor;
  goLive?(): void;
  /** Called when it has been replaced and its last request has ended. */
  dispose?(): void;
}

export interface Builder {
  /** Throws when the supergraph is invalid. `superseded` aborts if it will never go live, and then frees all that it holds. */
  build(artifact: Artifact, superseded: AbortSignal): Promise<Outcome<Built>>;
  stop?(): void;
}

interface Prepared extends Built {
  readonly endpoints: readonly Endpoint[];
  readonly translators: Translators;
}

/** A version, for work that lasts. It is retired when it has been replaced and every hold is released. */
export interface HeldVersion {
  execute(request: OperationRequest, context: RequestContext): Promise<Executed>;
  hold(): void;
  release(): void;
}

interface Version extends Prepared, HeldVersion {
  readonly id: string;
  readonly clients: SubgraphClients;
}

/** It comes with one hold, for as long as it is live. */
function versionOf(id: string, prepared: Prepared, clients: SubgraphClients): Version {
  let holds = 1;
  return {
    ...prepared,
    id,
    clients,
    execute: (request, context) => prepared.executor(request, context, clients),
    hold: () => void holds++,
    release() {
      if (--holds > 0) return;
      for (const client of clients.values()) client.close();
      prepared.dispose?.();
    },
  };
}

/** What every engine does around execution: it follows the hook, swaps versions in one step, and retires the old. */
export class VersionedEngine implements Engine {
  readonly #options: EngineOptions;
  readonly #builder: Builder;
  readonly #pools = new Pools();
  readonly #prepared = new WeakMap<Artifact, Prepared>();
  #candidate: AbortController | undefined;
  #live: Version | undefined;
  #subscriptions: Subscriptions | undefined;
  #cleanup: (() => Promise<void>) | undefined;

  constructor(options: EngineOptions, builder: Builder) {
    this.#options = options;
    this.#builder = builder;
    void options
      .supergraphSdl({
        prepare: (artifact) => this.#prepare(artifact),
        healthCheck: (_sdl, artifact) => this.#checkHealth(artifact),
        update: (_sdl, artifact) => this.#swap(artifact),
      })
      .then(({ artifact, cleanup }) => {
        this.#cleanup = cleanup;
        this.#swap(artifact);
      });
  }

  get version(): string | undefined {
    return this.#live?.id;
  }

  get endpoints(): readonly Endpoint[] {
    return this.#live?.endpoints ?? [];
  }

  async execute(request: OperationRequest, context: RequestContext): Promise<OperationResult> {
    const version = this.#live;
    if (!version) throw new Error("No supergraph has loaded yet.");
    version.hold();
    try {
      const executed = await version.execute(request, context);
      if (executed.unfinished) {
        version.hold();
        void executed.unfinished.then(() => version.release());
      }
      const { kind, body, status, headers, stream } = executed.subscription
        ? await (this.#subscriptions ?? (await this.#openSubscriptions())).start(
            executed.subscription,
            version,
            request,
            context,
          )
        : executed;
      return { kind, body, status, headers, stream, version: version.id };
    } finally {
      version.release();
    }
  }

  probeSubgraphs(timeoutMs: number): Promise<SubgraphHealth[]> {
    return Promise.all(
      this.endpoints.map((endpoint) =>
        healthOf({ ...endpoint, timeoutMs }, this.#pools, this.#options.log, this.#options.hooks),
      ),
    );
  }

  async stop(): Promise<void> {
    await this.#cleanup?.();
    this.#subscriptions?.stop();
    this.#candidate?.abort();
    this.#live?.dispose?.();
    this.#builder.stop?.();
    await this.#pools.destroy();
  }

  async #prepare(artifact: Artifact): Promise<Outcome<unknown>> {
    this.#candidate?.abort();
    const candidate = new AbortController();
    this.#candidate = candidate;
    const translators = await translatorsOf(artifact);
    // A builder frees what it holds when the signal fires, which it would not do again.
    candidate.signal.throwIfAborted();
    const built = await this.#builder.build(artifact, candidate.signal);
    if (!built.ok) return built;
    const executor = artifact.contract
      ? (await import("./conceal.js")).concealing(built.value.executor, artifact.supergraphSdl)
      : built.value.executor;
    const vetted = await this.#options.hooks.vet(artifact);
    const endpoints = vetted.ok
      ? after(vetted.diagnostics, resolveEndpoints(subgraphsOf(artifact, built.value.outline), this.#options.subgraphs))
      : vetted;
    if (!endpoints.ok) candidate.abort();
    else if (!candidate.signal.aborted)
      this.#prepared.set(artifact, { ...built.value, executor, endpoints: endpoints.value, translators });
    return after(built.diagnostics, endpoints);
  }

  #preparedFor(artifact: Artifact): Prepared {
    const prepared = this.#prepared.get(artifact);
    if (!prepared) throw new Error(`Version ${artifact.version} was not prepared.`);
    return prepared;
  }

  async #checkHealth(artifact: Artifact): Promise<void> {
    const { health, log, hooks } = this.#options;
    const due = endpointsToProbe(health.mode, this.endpoints, this.#preparedFor(artifact).endpoints);
    const verdicts = await Promise.all(
      due.map((endpoint) => probe({ ...endpoint, timeoutMs: health.timeoutMs }, this.#pools, log, hooks)),
    );
    const faults = verdicts.filter((fault) => fault !== undefined);
    if (faults.length > 0) throw new Error(`The health check failed for ${listOf(faults)}.`);
  }

  #swap(artifact: Artifact): void {
    const prepared = this.#preparedFor(artifact);
    // The loader's first artifact stays reachable through the hook's result, and must not pin its schema.
    this.#prepared.delete(artifact);
    const { log, hooks } = this.#options;
    const clients = new Map(
      prepared.endpoints.map((endpoint) => [
        endpoint.name,
        new SubgraphClient(endpoint, this.#pools, log, hooks, prepared.translators.get(endpoint.name)),
      ]),
    );
    const previous = this.#live;
    this.#candidate = undefined;
    for (const client of previous?.clients.values() ?? []) client.setLive(false);
    for (const client of clients.values()) client.setLive(true);
    prepared.goLive?.();
    this.#live = versionOf(artifact.version, prepared, clients);
    previous?.release();
    this.#subscriptions?.follow();
  }

  async #openSubscriptions(): Promise<Subscriptions> {
    const { Subscriptions } = await import("./compiled/subscribe/subscriptions.js");
    this.#subscriptions ??= new Subscriptions(() => this.#live, this.#options.log);
    return this.#subscriptions;
  }
}
