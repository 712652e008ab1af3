import { ApolloGateway } from "@apollo/gateway";
import { parse } from "graphql";
import { succeed } from "../../../diagnostics/diagnostic.js";
import { outlineOf } from "../../supergraph/outline.js";
import type { Log } from "../../telemetry/log.js";
import type { EngineOptions, StartEngine } from "../engine.js";
import { factsReaderFor } from "../facts.js";
import { checkFeatures } from "../features.js";
import { type Executor, VersionedEngine } from "../versioned-engine.js";
import { dataSourceFor } from "./data-source.js";
import { createExecutor } from "./executor.js";

function apolloLogger(log: Log) {
  const at = (level: keyof Log) => (message: unknown) => log[level]({}, String(message));
  // What the gateway calls an error, such as a missing URL that gateway.yaml supplies, is ours to judge.
  return { debug: at("debug"), info: at("debug"), warn: at("warn"), error: at("debug") };
}

/**
 * Each version gets a gateway of its own. `ApolloGateway.update` changes one in place and in several steps, so a
 * failure leaves parts of two versions, and a request in flight can plan on one and run on the other.
 */
async function loadGateway(supergraphSdl: string, { limits, log, hooks }: EngineOptions): Promise<Executor> {
  // Without this, the constructor probes cloud metadata addresses and exports telemetry.
  process.env.APOLLO_TELEMETRY_DISABLED = "1";
  const logger = apolloLogger(log);
  const gateway = new ApolloGateway({
    supergraphSdl,
    logger,
    buildService: ({ name }) => dataSourceFor(name),
    // It plans on the serving thread, where the default of 10,000 lets a short operation block it for many seconds.
    queryPlannerConfig: { debug: { maxEvaluatedPlans: 100 } },
    // The defaults of both depend on NODE_ENV.
    validateSupergraph: true,
    __exposeQueryPlanExperimental: false,
  });
  // APOLLO_KEY and APOLLO_GRAPH_REF reach a gateway only as an argument of `load`.
  const { schema, executor } = await gateway.load();
  const factsOf = factsReaderFor(parse(supergraphSdl, { noLocation: true }), schema, limits);
  return createExecutor({ schema, execute: executor, logger, log, limits, hooks, factsOf });
}

export const startApolloEngine: StartEngine = (options) =>
  new VersionedEngine(options, {
    async build({ supergraphSdl }) {
      const outline = outlineOf(parse(supergraphSdl, { noLocation: true }));
      const features = checkFeatures(outline, "apollo", options.limits.limitsCost);
      if (!features.ok) return features;
      return succeed({ outline, executor: await loadGateway(supergraphSdl, options) }, features.diagnostics);
    },
  });
