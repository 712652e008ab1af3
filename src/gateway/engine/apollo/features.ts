import { DEFAULT_SUPPORTED_SUPERGRAPH_FEATURES } from "@apollo/federation-internals";
import { type Outcome, succeed } from "../../../diagnostics/diagnostic.js";
import { problem, refuse } from "../../../diagnostics/problem.js";
import { listOf } from "../../../diagnostics/wording.js";
import type { LinkedFeature, Outline } from "../../supergraph/outline.js";

/** Refused even when the link leaves out `for: SECURITY`, which would make the gateway serve them unenforced. */
const accessRules = new Set(["authenticated", "requiresScopes", "policy"]);

const apolloSpecOf = ({ url }: LinkedFeature) => /^https:\/\/specs\.apollo\.dev\/(\w+)\//.exec(url)?.[1];

function isUnsupported(feature: LinkedFeature): boolean {
  if (accessRules.has(apolloSpecOf(feature) ?? "")) return true;
  return feature.purpose !== undefined && !DEFAULT_SUPPORTED_SUPERGRAPH_FEATURES.has(feature.url);
}

function ignoredFeatures({ features, hasOverrideLabels, hasSubscriptions }: Outline): string[] {
  return [
    features.some((feature) => apolloSpecOf(feature) === "cost") && "ignores @cost and @listSize: no cost is limited",
    hasOverrideLabels && "ignores the labels of @override: such a field stays with the subgraph that it comes from",
    hasSubscriptions && "does not run subscriptions: a client that sends one gets an error",
  ].filter((consequence) => consequence !== false);
}

/** Refuses what `ApolloGateway` cannot enforce or run, and warns of what it would ignore in silence. */
export function checkFeatures(outline: Outline): Outcome<undefined> {
  const unsupported = outline.features.filter(isUnsupported).map((feature) => {
    const spec = apolloSpecOf(feature);
    return spec ? `@${spec} (${feature.url})` : feature.url;
  });
  if (unsupported.length > 0) {
    const message = `The supergraph uses ${listOf(unsupported)}, which the apollo engine cannot enforce or run.`;
    return refuse("ENGINE_FEATURE_UNSUPPORTED", message, { help: "Remove that from the subgraphs and compose again." });
  }
  const warnings = ignoredFeatures(outline).map((consequence) =>
    problem("ENGINE_FEATURE_IGNORED", `The apollo engine ${consequence}.`, { severity: "warning" }),
  );
  return succeed(undefined, warnings);
}
