import type { GraphQLSchema } from "graphql";
import type { EmbeddedEngine } from "./engine.js";
import type { Executor, GatewayOptions, SchemaListener } from "./options.js";

/**
 * The compiled engine, in the form that Apollo Server takes in place of an `ApolloGateway`.
 *
 * @example new ApolloServer({ gateway: new Gateway({ supergraphSdl: artifactManager({ artifact: "supergraph.json" }) }) })
 */
export class Gateway {
  readonly #options: GatewayOptions;
  readonly #listeners = new Set<SchemaListener>();
  #engine: Promise<EmbeddedEngine> | undefined;

  constructor(options: GatewayOptions) {
    const source = options?.supergraphSdl;
    if (typeof source !== "string" && typeof source !== "function" && typeof source?.initialize !== "function") {
      throw new TypeError("Gateway needs the option supergraphSdl: SDL, a hook function or a SupergraphManager.");
    }
    this.#options = options;
  }

  /** Calls back with the first schema and with each later one. Returns the way to stop that. */
  onSchemaLoadOrUpdate(listener: SchemaListener): () => void {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  /** Resolves once the first supergraph serves. If it rejects, nothing is left to stop. */
  async load(_serverOptions?: unknown): Promise<{ schema: GraphQLSchema; executor: Executor }> {
    if (this.#engine) throw new Error("A Gateway loads once. Make a new one for each server.");
    this.#engine = import("./engine.js").then((module) => new module.EmbeddedEngine(this.#options, this.#listeners));
    const engine = await this.#engine;
    return { schema: await engine.load(), executor: (request) => engine.execute(request) };
  }

  /** Runs the hook's `cleanup`, and ends the planner's threads and the connections of Graphweld's own client. */
  async stop(): Promise<void> {
    await (await this.#engine)?.stop();
  }
}
