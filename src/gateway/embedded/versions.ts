import type { GraphQLSchema } from "graphql";
import { type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import { engineDefaults } from "../config/defaults.js";
import { CompiledGraph } from "../engine/compiled/compiled-graph.js";
import { PlannerThreads } from "../engine/compiled/planner-thread.js";
import { orThrow } from "../or-throw.js";
import type { Translators } from "../subgraphs/translators.js";
import { type Log, logDiagnostic } from "../telemetry/log.js";
import type { Subgraphs } from "./subgraphs.js";
import { apiSchemaOf, type NamedSubgraph, readSupergraph, type Supergraph } from "./supergraph.js";
import type { Transport } from "./transport.js";
import { type OpenVersion, Version } from "./version.js";

/** A replaced version stays open this long, for requests that Apollo Server has begun and not yet handed over. */
const LINGER_MS = 5000;

/** Apollo Server has parsed and validated an operation before it gets here, under whatever limits its owner chose. */
const lifted = {
  maxTokens: Infinity,
  maxDepth: Infinity,
  maxAliases: Infinity,
  maxIntrospectionAliases: Infinity,
  maxRootFields: Infinity,
  maxFields: 50_000,
};
const graphOptions = { ...engineDefaults, limits: { ...engineDefaults.limits, ...lifted } };

/** Builds versions, switches between them, and finds the one that a request began on. */
export class Versions {
  readonly #subgraphs: Subgraphs;
  readonly #log: Log;
  readonly #onLive: (version: Version) => void;
  readonly #threads = new PlannerThreads();
  readonly #graphs = new Set<CompiledGraph>();
  readonly #bySchema = new WeakMap<GraphQLSchema, Version>();
  #live: Version | undefined;
  #lingering: { readonly version: Version; readonly timer: NodeJS.Timeout } | undefined;
  #prepared: { readonly sdl: string; readonly version: Promise<Version> } | undefined;
  /** A manager passes one text to `prepare`, `healthCheck` and `update`, and it is parsed once. */
  #lastRead: Outcome<Supergraph> | undefined;
  #plain: { readonly sdl: string; readonly translators: Translators } | undefined;
  #isStopped = false;

  /** `onLive` is called in the very turn of the switch, so that no request sees a schema that has been replaced. */
  constructor(subgraphs: Subgraphs, log: Log, onLive: (version: Version) => void) {
    this.#subgraphs = subgraphs;
    this.#log = log;
    this.#onLive = onLive;
  }

  of(schema: GraphQLSchema): Version {
    const version = this.#bySchema.get(schema) ?? this.#live;
    if (!version) throw new Error("No supergraph has loaded yet.");
    return version;
  }

  /** Makes the checks that take no planner. */
  read(sdl: string): Outcome<Supergraph> {
    if (this.#lastRead?.ok && this.#lastRead.value.sdl === sdl) return this.#lastRead;
    const read = readSupergraph(sdl);
    if (!read.ok) return read;
    const urls = this.#subgraphs.checkUrls(read.value.subgraphs);
    this.#lastRead = urls.ok ? read : urls;
    return this.#lastRead;
  }

  /** Says which subgraphs are plain services, for the next version that is built from this SDL. */
  translate(sdl: string, translators: Translators): void {
    this.#plain = { sdl, translators };
  }

  /** Builds a version ahead of `goLive`, in place of any other that was. Rejects when the supergraph is invalid. */
  async prepare(sdl: string): Promise<Outcome<unknown>> {
    this.#dropPrepared();
    const read = this.read(sdl);
    if (!read.ok) return read;
    if (sdl !== this.#live?.sdl) {
      this.#prepared = { sdl, version: this.#build(read.value) };
      await this.#prepared.version;
    }
    return succeed(undefined);
  }

  /** Calls must not overlap. If it rejects, nothing has changed. */
  async goLive(supergraph: Supergraph): Promise<Version> {
    if (supergraph.sdl === this.#live?.sdl) return this.#live;
    const prepared = this.#prepared?.sdl === supergraph.sdl ? this.#prepared : undefined;
    if (prepared) this.#prepared = undefined;
    const version = await (prepared?.version ?? this.#build(supergraph));
    this.#requireRunning();

    this.#linger(this.#live);
    this.#live = version;
    this.#lastRead = undefined;
    this.#bySchema.set(version.schema, version);
    this.#subgraphs.keepOnly(supergraph.subgraphs);
    for (const warning of supergraph.warnings) logDiagnostic(this.#log, warning);
    this.#onLive(version);
    return version;
  }

  stop(): void {
    this.#isStopped = true;
    this.#linger(undefined);
    for (const graph of this.#graphs) graph.dispose();
    this.#threads.stop();
  }

  async #build(supergraph: Supergraph): Promise<Version> {
    const { sdl, subgraphs } = supergraph;
    const translators = this.#plain?.sdl === sdl ? this.#plain.translators : undefined;
    const open = await this.#open(sdl, subgraphs, translators);
    try {
      const schema = apiSchemaOf(supergraph);
      await this.#live?.use(({ graph }) => open.graph.warmUp(graph));
      // A closure here would keep the supergraph's whole document alive.
      return new Version(sdl, schema, open, this.#open.bind(this, sdl, subgraphs, translators));
    } catch (error) {
      open.close();
      throw error;
    }
  }

  async #open(sdl: string, subgraphs: readonly NamedSubgraph[], translators?: Translators): Promise<OpenVersion> {
    this.#requireRunning();
    const graph = new CompiledGraph(sdl, this.#threads, graphOptions);
    const transports = new Map<string, Transport>();
    const close = () => {
      this.#graphs.delete(graph);
      graph.dispose();
      for (const transport of transports.values()) transport.close?.();
    };
    this.#graphs.add(graph);
    try {
      orThrow(await graph.load());
      const plain = translators?.size ? await import("../subgraphs/translation/transport.js") : undefined;
      this.#requireRunning();
      for (const subgraph of subgraphs) {
        const transport = this.#subgraphs.connect(subgraph);
        const translator = translators?.get(subgraph.name);
        transports.set(subgraph.name, (translator && plain?.translatingTransport(translator, transport)) ?? transport);
      }
      return { graph, transports, close };
    } catch (error) {
      close();
      throw error;
    }
  }

  #linger(version: Version | undefined): void {
    clearTimeout(this.#lingering?.timer);
    this.#lingering?.version.release();
    this.#lingering = version && { version, timer: setTimeout(() => this.#linger(undefined), LINGER_MS).unref() };
  }

  #dropPrepared(): void {
    this.#prepared?.version.then((version) => version.release()).catch(() => undefined);
    this.#prepared = undefined;
  }

  #requireRunning(): void {
    if (this.#isStopped) throw new Error("The gateway has been stopped.");
  }
}
