import { Supergraph } from "@apollo/federation-internals";
import { parse } from "graphql";
import { checkFeatures } from "../engine/features.js";
import { outlineOf } from "../supergraph/outline.js";
import type { StockHookOptions } from "./artifact-manager.js";
import type { HookOptions, HookResult } from "./hook.js";
import type { Loader } from "./loader.js";

/** Runs the loader against `ApolloGateway`'s own `update` and `healthCheck`, making up for what they lack. */
export async function loadIntoStockGateway(
  loader: Loader,
  gateway: StockHookOptions,
  healthCheck: HookOptions["healthCheck"],
): Promise<HookResult> {
  let liveSdl = "";
  const first = await loader.initialize({
    async prepare(artifact) {
      const features = checkFeatures(outlineOf(parse(artifact.supergraphSdl, { noLocation: true })), "apollo");
      if (!features.ok) return features;
      // The gateway skips validation when NODE_ENV is production, and finds other faults only halfway through `update`.
      const supergraph = Supergraph.build(artifact.supergraphSdl, { validateSupergraph: true });
      supergraph.apiSchema();
      supergraph.subgraphs();
      return features;
    },
    healthCheck,
    update(sdl) {
      try {
        gateway.update(sdl);
        liveSdl = sdl;
      } catch (error) {
        // A failed update may leave parts of both versions, and makes the gateway ignore the same SDL next time.
        gateway.update(liveSdl);
        throw error;
      }
    },
  });
  liveSdl = first.supergraphSdl;
  return first;
}
