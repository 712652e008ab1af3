import type { Artifact } from "../../artifact/artifact.js";
import { after, type Outcome } from "../../diagnostics/diagnostic.js";
import { listOf } from "../../diagnostics/wording.js";
import type { RequestContext } from "../request-context.js";
import { SubgraphClient } from "../subgraphs/client.js";
import { type Endpoint, resolveEndpoints } from "../subgraphs/endpoints.js";
import { endpointsToProbe, probe } from "../subgraphs/health.js";
import { Pools } from "../subgraphs/pools.js";
import { type Outline, outlineOf } from "../supergraph/outline.js";
import type { Answer, Engine, EngineOptions, OperationRequest, OperationResult } from "./engine.js";

export type SubgraphClients = ReadonlyMap<string, SubgraphClient>;

/** Runs operations against one supergraph. */
export type Executor = (
  request: OperationRequest,
  context: RequestContext,
  subgraphs: SubgraphClients,
) => Promise<Answer>;

/** Builds a supergraph off to the side. It throws when the supergraph is invalid. */
export type BuildExecutor = (artifact: Artifact, outline: Outline) => Promise<Outcome<Executor>>;

interface Prepared {
  readonly endpoints: readonly Endpoint[];
  readonly executor: Executor;
}

interface Version extends Prepared {
  readonly id: string;
  readonly clients: SubgraphClients;
  /** Its requests in flight, and one more while it is live. */
  users: number;
}

/** What every engine does around execution: it follows the hook, swaps versions in one step, and retires the old. */
export class VersionedEngine implements Engine {
  readonly #options: EngineOptions;
  readonly #build: BuildExecutor;
  readonly #pools = new Pools();
  readonly #prepared = new WeakMap<Artifact, Prepared>();
  #live: Version | undefined;
  #cleanup: (() => Promise<void>) | undefined;

  constructor(options: EngineOptions, build: BuildExecutor) {
    this.#options = options;
    this.#build = build;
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

  async execute(request: OperationRequest, context: RequestContext): Promise<OperationResult> {
    const version = this.#live;
    if (!version) throw new Error("No supergraph has loaded yet.");
    version.users += 1;
    try {
      const { kind, body } = await version.executor(request, context, version.clients);
      return { kind, body, version: version.id };
    } finally {
      this.#release(version);
    }
  }

  async stop(): Promise<void> {
    await this.#cleanup?.();
    await this.#pools.destroy();
  }

  async #prepare(artifact: Artifact): Promise<Outcome<unknown>> {
    const outline = outlineOf(artifact);
    const endpoints = resolveEndpoints(outline.subgraphs, this.#options.subgraphs);
    if (!endpoints.ok) return endpoints;
    const built = after(endpoints.diagnostics, await this.#build(artifact, outline));
    if (built.ok) this.#prepared.set(artifact, { endpoints: endpoints.value, executor: built.value });
    return built;
  }

  #preparedFor(artifact: Artifact): Prepared {
    const prepared = this.#prepared.get(artifact);
    if (!prepared) throw new Error(`Version ${artifact.version} was not prepared.`);
    return prepared;
  }

  async #checkHealth(artifact: Artifact): Promise<void> {
    const { health, log } = this.#options;
    const due = endpointsToProbe(health.mode, this.#live?.endpoints ?? [], this.#preparedFor(artifact).endpoints);
    const verdicts = await Promise.all(
      due.map((endpoint) => probe({ ...endpoint, timeoutMs: health.timeoutMs }, this.#pools, log)),
    );
    const faults = verdicts.filter((fault) => fault !== undefined);
    if (faults.length > 0) throw new Error(`The health check failed for ${listOf(faults)}.`);
  }

  #swap(artifact: Artifact): void {
    const prepared = this.#preparedFor(artifact);
    // The loader's first artifact stays reachable through the hook's result, and must not pin its schema.
    this.#prepared.delete(artifact);
    const clients = new Map(
      prepared.endpoints.map((endpoint) => [
        endpoint.name,
        new SubgraphClient(endpoint, this.#pools, this.#options.log),
      ]),
    );
    const previous = this.#live;
    this.#live = { ...prepared, id: artifact.version, clients, users: 1 };
    if (previous) this.#release(previous);
  }

  #release(version: Version): void {
    if (--version.users > 0) return;
    for (const client of version.clients.values()) client.close();
  }
}
