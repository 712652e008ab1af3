import type { Artifact } from "../../artifact/artifact.js";
import type { Outcome } from "../../diagnostics/diagnostic.js";

/**
 * What an engine hands to the loader: the options of Apollo's `supergraphSdl` hook, widened. Each function also gets
 * the artifact, which has the version, and `update` may take its time.
 */
export interface HookOptions {
  /** Makes a supergraph the live one. It throws only if the old one still serves. */
  update(supergraphSdl: string, artifact: Artifact): void | Promise<void>;
  /** Rejects when the supergraph's subgraphs are not ready for it. */
  healthCheck(supergraphSdl: string, artifact: Artifact): Promise<void>;
  /**
   * Says whether the engine can serve an artifact, and may build it meanwhile. It runs for the first artifact too,
   * which Apollo's hook has no way to refuse.
   */
  prepare?(artifact: Artifact): Promise<Outcome<unknown>>;
}

export interface HookResult {
  readonly supergraphSdl: string;
  readonly artifact: Artifact;
  cleanup(): Promise<void>;
}

/** Resolves with the first supergraph that can be served, however long that takes. */
export type SupergraphHook = (options: HookOptions) => Promise<HookResult>;
