import type { GraphQLSchema } from "graphql";
import type { CompiledGraph } from "../engine/compiled/compiled-graph.js";
import type { Transport } from "./transport.js";

/** What a version needs to run operations. */
export interface OpenVersion {
  readonly graph: CompiledGraph;
  readonly transports: ReadonlyMap<string, Transport>;
  close(): void;
}

/**
 * One supergraph, which holds a planner and connections only while it has users. Apollo Server chooses a request's schema
 * before its plugins run, and says nothing until they have. So a version that has closed may be
 * asked for once more, and then opens again.
 */
export class Version {
  readonly sdl: string;
  readonly schema: GraphQLSchema;
  readonly #reopen: () => Promise<OpenVersion>;
  #open: Promise<OpenVersion> | undefined;
  #users = 1;

  /** Its maker is its first user. */
  constructor(sdl: string, schema: GraphQLSchema, open: OpenVersion, reopen: () => Promise<OpenVersion>) {
    this.sdl = sdl;
    this.schema = schema;
    this.#open = Promise.resolve(open);
    this.#reopen = reopen;
  }

  async use<Result>(work: (open: OpenVersion) => Promise<Result>): Promise<Result> {
    this.#users += 1;
    this.#open ??= this.#reopen();
    try {
      return await work(await this.#open);
    } finally {
      this.release();
    }
  }

  release(): void {
    if (--this.#users > 0) return;
    this.#open?.then(({ close }) => close()).catch(() => undefined);
    this.#open = undefined;
  }
}
