import type { SupergraphSdlHook } from "@apollo/gateway";
import type { GraphQLSchema } from "graphql";
import { messageOf } from "../../diagnostics/problem.js";
import type { EmbeddedHookOptions } from "../loader/artifact-manager.js";
import { orThrow } from "../or-throw.js";
import type { Log } from "../telemetry/log.js";
import { execute } from "./execute.js";
import type { Executor, GatewayOptions, IncomingRequest, SchemaListener } from "./options.js";
import { Subgraphs } from "./subgraphs.js";
import { UpdateQueue } from "./update-queue.js";
import type { Version } from "./version.js";
import { Versions } from "./versions.js";

function logTo(logger: NonNullable<GatewayOptions["logger"]>): Log {
  const line = ({ code, url, cause }: Record<string, unknown>, message: string) =>
    `graphweld: ${code ? `${code}: ` : ""}${message}${cause ? ` (${url ? `${url}: ` : ""}${cause})` : ""}`;
  return {
    debug: () => undefined,
    info: () => undefined,
    warn: (fields, message) => logger.warn(line({ ...fields }, message)),
    error: (fields, message) => logger.error(line({ ...fields }, message)),
  };
}

function hookOf(source: GatewayOptions["supergraphSdl"]): SupergraphSdlHook {
  if (typeof source === "string") return async () => ({ supergraphSdl: source });
  return typeof source === "function" ? source : (options) => source.initialize(options);
}

/** A `Gateway` from `load` to `stop`: it follows the `supergraphSdl` hook and tells the listeners. */
export class EmbeddedEngine {
  readonly #options: GatewayOptions;
  readonly #listeners: ReadonlySet<SchemaListener>;
  readonly #log: Log;
  readonly #subgraphs: Subgraphs;
  readonly #versions: Versions;
  readonly #updates = new UpdateQueue();
  readonly #stopped = new AbortController();
  #hasHookReturned = false;
  #cleanup: (() => Promise<void>) | undefined;
  #stopping: Promise<void> | undefined;

  constructor(options: GatewayOptions, listeners: ReadonlySet<SchemaListener>) {
    this.#options = options;
    this.#listeners = listeners;
    this.#log = logTo(options.logger ?? console);
    this.#subgraphs = new Subgraphs(options.buildService, this.#log);
    this.#versions = new Versions(this.#subgraphs, this.#log, (version) => this.#announce(version));
  }

  async load(): Promise<GraphQLSchema> {
    const { signal } = this.#stopped;
    const stopped = new Promise<never>((_, reject) => signal.addEventListener("abort", () => reject(signal.reason)));
    try {
      return await Promise.race([this.#loadFirst(), stopped]);
    } catch (error) {
      await this.stop();
      throw error;
    }
  }

  async execute(request: IncomingRequest): ReturnType<Executor> {
    const { overrideLabels = {} } = this.#options;
    const labels = typeof overrideLabels === "function" ? await overrideLabels(request) : overrideLabels;
    this.#stopped.signal.throwIfAborted();
    return this.#versions.of(request.schema).use((open) => execute(request, open, new Map(Object.entries(labels))));
  }

  stop(): Promise<void> {
    this.#stopping ??= (async () => {
      this.#stopped.abort(new Error("The gateway has been stopped."));
      this.#versions.stop();
      // A cleanup may wait for a poll that is using the connections, and destroying them ends that.
      await Promise.all([this.#subgraphs.stop(), this.#cleanUp()]);
    })();
    return this.#stopping;
  }

  async #loadFirst(): Promise<GraphQLSchema> {
    const options: Parameters<SupergraphSdlHook>[0] & EmbeddedHookOptions = {
      update: (sdl) => this.#update(sdl),
      healthCheck: async (sdl) => this.#subgraphs.checkHealth(orThrow(this.#versions.read(sdl)).subgraphs),
      getDataSource: (subgraph) => this.#subgraphs.dataSourceFor(subgraph),
      graphweld: {
        prepare: (sdl) => this.#versions.prepare(sdl),
        translate: (sdl, translators) => this.#versions.translate(sdl, translators),
        stopped: this.#stopped.signal,
      },
    };
    const first = await hookOf(this.#options.supergraphSdl)(options);
    this.#hasHookReturned = true;
    this.#cleanup = first?.cleanup;
    if (this.#stopped.signal.aborted) await this.#cleanUp();

    const { schema } = await this.#versions.goLive(orThrow(this.#versions.read(first?.supergraphSdl)));
    this.#updates.start();
    return schema;
  }

  /** Throws what can be seen at once, as Apollo's does. A caller need not handle the promise, which has the rest. */
  #update(sdl: string): Promise<void> {
    this.#stopped.signal.throwIfAborted();
    const supergraph = orThrow(this.#versions.read(sdl));
    const done = this.#updates.add(() => this.#versions.goLive(supergraph));
    done.catch((error) => {
      if (this.#stopped.signal.aborted) return;
      const message = `An update was refused, and the last good supergraph keeps serving. ${messageOf(error)}`;
      this.#log.error({ code: "SUPERGRAPH_INVALID" }, message);
    });
    // An early update waits for the hook's own result, so the hook must not be made to wait for it.
    return this.#hasHookReturned ? done : Promise.resolve();
  }

  #announce({ schema, sdl }: Version): void {
    for (const listener of this.#listeners) {
      try {
        listener({ apiSchema: schema, coreSupergraphSdl: sdl });
      } catch (error) {
        this.#log.error({ cause: messageOf(error) }, "A listener of onSchemaLoadOrUpdate threw.");
      }
    }
  }

  async #cleanUp(): Promise<void> {
    try {
      await this.#cleanup?.();
    } catch (error) {
      this.#log.error({ cause: messageOf(error) }, "The cleanup of supergraphSdl threw.");
    }
  }
}
