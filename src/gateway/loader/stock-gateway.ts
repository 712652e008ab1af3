import { Supergraph } from "@apollo/federation-internals";
import { parse } from "graphql";
import type { Artifact, ArtifactSubgraph } from "../../artifact/artifact.js";
import { refuse } from "../../diagnostics/problem.js";
import { listOf } from "../../diagnostics/wording.js";
import { checkFeatures } from "../engine/features.js";
import { translatorsOf } from "../subgraphs/translators.js";
import { outlineOf } from "../supergraph/outline.js";
import type { StockHookOptions } from "./artifact-manager.js";
import type { HookOptions, HookResult } from "./hook.js";
import type { Loader } from "./loader.js";
import type { ServiceBuilder } from "./service-builder.js";

/** Runs the loader against `ApolloGateway`'s own `update` and `healthCheck`, making up for what they lack. */
export async function loadIntoStockGateway(
  loader: Loader,
  gateway: StockHookOptions,
  healthCheck: HookOptions["healthCheck"],
  services: ServiceBuilder,
): Promise<HookResult> {
  let live: Artifact | undefined;

  /** The gateway calls its `buildService` for a data source that it lacks. Another URL than the live one would move traffic. */
  function isPaired({ name, url }: ArtifactSubgraph): boolean {
    const isLive = live?.subgraphs.some((subgraph) => subgraph.name === name);
    if (!isLive && !services.built.has(name)) gateway.getDataSource?.({ name, url: url || "http://unset.invalid/" });
    return services.built.has(name);
  }

  const first = await loader.initialize({
    async prepare(artifact) {
      const features = checkFeatures(outlineOf(parse(artifact.supergraphSdl, { noLocation: true })), "apollo");
      if (!features.ok) return features;
      const unpaired = artifact.subgraphs.filter((subgraph) => subgraph.translation && !isPaired(subgraph));
      if (unpaired.length > 0) {
        const names = listOf(unpaired.map(({ name }) => name));
        return refuse("ARTIFACT_NEEDS_TRANSLATION", `This ApolloGateway cannot translate for ${names}.`, {
          help: "Give it the manager's buildService: new ApolloGateway({ supergraphSdl: manager, buildService: manager.buildService }).",
        });
      }
      await translatorsOf(artifact);
      // The gateway skips validation when NODE_ENV is production, and finds other faults only halfway through `update`.
      const supergraph = Supergraph.build(artifact.supergraphSdl, { validateSupergraph: true });
      supergraph.apiSchema();
      supergraph.subgraphs();
      return features;
    },
    healthCheck,
    async update(sdl, artifact) {
      const translators = await translatorsOf(artifact);
      try {
        gateway.update(sdl);
        live = artifact;
        services.live = translators;
      } catch (error) {
        // A failed update may leave parts of both versions, and makes the gateway ignore the same SDL next time.
        gateway.update(live?.supergraphSdl ?? "");
        throw error;
      }
    },
  });
  live = first.artifact;
  services.live = await translatorsOf(live);
  return first;
}
