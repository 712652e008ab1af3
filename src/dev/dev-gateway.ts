import type { Artifact } from "../artifact/artifact.js";
import { after, type Outcome, succeed } from "../diagnostics/diagnostic.js";
import type { Settings } from "../gateway/config/settings.js";
import { importEngine } from "../gateway/engine/engines.js";
import { openPipeline } from "../gateway/pipeline/features.js";
import type { GatewayServer } from "../gateway/server/server.js";
import { DevEngine, type DevEngineOptions } from "./dev-engine.js";

/** Keeps one server answering while its graph and its settings change. A change that fails leaves both as they were. */
export class DevGateway {
  readonly #server: GatewayServer;
  readonly #options: DevEngineOptions;
  #engine: DevEngine | undefined;
  #artifact: Artifact | undefined;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(server: GatewayServer, options: DevEngineOptions) {
    this.#server = server;
    this.#options = options;
  }

  /** Call it before the first `serve`. Each set of settings gets an engine of its own. */
  configure(settings: Settings): Promise<Outcome<unknown>> {
    return this.#inTurn(async () => {
      const pipeline = await openPipeline(settings.file, this.#options.log);
      if (!pipeline.ok) return pipeline;
      const engine = new DevEngine(await importEngine[settings.engine](), settings, pipeline.value, this.#options);
      const loaded = this.#artifact ? await this.#load(engine, this.#artifact) : succeed(undefined);
      if (!loaded.ok) return engine.stop().then(() => loaded);
      void this.#engine?.retire();
      this.#engine = engine;
      this.#server.engine = engine;
      this.#server.limits = settings.limits;
      this.#server.pipeline = pipeline.value;
      return after(pipeline.diagnostics, loaded);
    });
  }

  serve(artifact: Artifact): Promise<Outcome<unknown>> {
    return this.#inTurn(() => {
      if (!this.#engine) throw new Error("The gateway has no settings yet.");
      return this.#load(this.#engine, artifact);
    });
  }

  async stop(): Promise<void> {
    await this.#server.drain({ delayMs: 0, graceMs: 0 }, AbortSignal.abort());
    await this.#engine?.stop();
  }

  async #load(engine: DevEngine, artifact: Artifact): Promise<Outcome<unknown>> {
    const loaded = await engine.load(artifact);
    if (!loaded.ok) return loaded;
    this.#artifact = artifact;
    this.#options.standIns.use(artifact, engine.endpoints);
    return loaded;
  }

  #inTurn(change: () => Promise<Outcome<unknown>>): Promise<Outcome<unknown>> {
    const changed = this.#queue.then(change);
    this.#queue = changed.catch(() => undefined);
    return changed;
  }
}
