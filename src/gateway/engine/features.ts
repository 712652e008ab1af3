import { DEFAULT_SUPPORTED_SUPERGRAPH_FEATURES } from "@apollo/federation-internals";
import { accessSpecifications } from "../../artifact/access.js";
import { type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import { problem, refuse } from "../../diagnostics/problem.js";
import { listOf } from "../../diagnostics/wording.js";
import type { LinkedFeature, Outline } from "../supergraph/outline.js";
import type { EngineName } from "./engines.js";

/** Refused even when the link leaves out `for: SECURITY`, which would make the gateway serve them unenforced. */
const accessRules = new Set<string>(accessSpecifications);

/** `@cacheTag` is accepted and unused: the response cache invalidates by type and entity. */
const compiledOnly = new Set(
  [...accessSpecifications, "context", "cacheTag"].map((name) => `https://specs.apollo.dev/${name}/v0.1`),
);

const apolloSpecOf = ({ url }: LinkedFeature) => /^https:\/\/specs\.apollo\.dev\/(\w+)\//.exec(url)?.[1];

function isUnsupported(feature: LinkedFeature, engine: EngineName): boolean {
  if (engine === "compiled" && compiledOnly.has(feature.url)) return false;
  if (accessRules.has(apolloSpecOf(feature) ?? "")) return true;
  return feature.purpose !== undefined && !DEFAULT_SUPPORTED_SUPERGRAPH_FEATURES.has(feature.url);
}

function ignoredFeatures(
  { features, hasOverrideLabels, hasSubscriptions }: Outline,
  engine: EngineName,
  limitsCost: boolean,
): string[] {
  return [
    !limitsCost &&
      features.some((feature) => apolloSpecOf(feature) === "cost") &&
      "ignores @cost and @listSize: no cost is limited without `cost.max` in gateway.yaml",
    hasOverrideLabels &&
      engine === "apollo" &&
      "ignores the labels of @override: such a field stays with the subgraph that it comes from",
    hasSubscriptions && engine === "apollo" && "does not run subscriptions: a client that sends one gets an error",
  ].filter((consequence) => consequence !== false);
}

/** Refuses what an engine cannot enforce or run, and warns of what it would ignore in silence. */
export function checkFeatures(outline: Outline, engine: EngineName, limitsCost = false): Outcome<undefined> {
  const unsupported = outline.features.filter((feature) => isUnsupported(feature, engine));
  if (unsupported.length > 0) {
    const names = unsupported.map((feature) =>
      apolloSpecOf(feature) ? `@${apolloSpecOf(feature)} (${feature.url})` : feature.url,
    );
    const message = `The supergraph uses ${listOf(names)}, which the ${engine} engine cannot enforce or run.`;
    const help = unsupported.every(({ url }) => compiledOnly.has(url))
      ? "Use the compiled engine."
      : "Remove that from the subgraphs and compose again.";
    return refuse("ENGINE_FEATURE_UNSUPPORTED", message, { help });
  }
  const { misplaced } = outline.access;
  if (misplaced.length > 0) {
    const help = "Put each on a field, or on an object, interface, scalar or enum type.";
    return refuse("ENGINE_FEATURE_UNSUPPORTED", `The gateway cannot enforce ${listOf(misplaced)}.`, { help });
  }
  const warnings = ignoredFeatures(outline, engine, limitsCost).map((consequence) =>
    problem("ENGINE_FEATURE_IGNORED", `The ${engine} engine ${consequence}.`, { severity: "warning" }),
  );
  return succeed(undefined, warnings);
}
