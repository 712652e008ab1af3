import { type Diagnostic, type Failure, succeed } from "../../diagnostics/diagnostic.js";
import { problem, refuse } from "../../diagnostics/problem.js";
import { placeOf } from "../config/config-file.js";
import type { PluginEntry } from "../config/sections/plugins.js";
import type { Feature, OpenFeature } from "../pipeline/feature.js";
import { Pipeline } from "../pipeline/pipeline.js";
import { featureOf } from "./adapt.js";
import { loadPlugin } from "./load.js";

const HOOK_TIMEOUT_MS = 5000;

function joined(features: readonly Feature[]): Feature {
  const pipeline = new Pipeline(features);
  const { intercept, policies, identifies } = pipeline.hooks;
  return {
    admit: (context) => pipeline.admit(context),
    respond: (reply, context) => pipeline.respond(reply, context),
    stop: () => pipeline.stop(),
    ...(intercept && { intercept }),
    async cacheKey(context) {
      const keys = await Promise.all(features.map((feature) => (feature.cacheKey ? feature.cacheKey(context) : "")));
      return keys.includes(undefined) ? undefined : JSON.stringify(keys);
    },
    policies,
    identifies,
  };
}

/** The user's plugins, as a pipeline within the pipeline. */
export const openPlugins: OpenFeature = async (file, log) => {
  const features: Feature[] = [];
  const warnings: Diagnostic[] = [];
  const owners = new Map(Object.keys(file.config.auth.policies).map((name) => [name, "auth.policies"]));
  const giveUp = (failure: Failure) => new Pipeline(features).stop().then(() => failure);

  for (const [index, written] of file.config.plugins.entries()) {
    const entry: PluginEntry = typeof written === "string" ? { module: written } : written;
    const { module, timeout = HOOK_TIMEOUT_MS } = entry;
    const locations = placeOf(file, ["plugins", index]);
    const plugin = await loadPlugin(entry, file.folder, locations);
    if (!plugin.ok) return giveUp(plugin);
    features.push(featureOf(plugin.value, module, timeout, log));
    if (file.config.response_cache && features.at(-1)?.intercept && !plugin.value.cacheKey) {
      const message = `Plugin ${module} has a subgraph hook and no cacheKey, so no response is cached.`;
      const help = "Add cacheKey(context), and return all about a client that the subgraph hooks depend on.";
      warnings.push(problem("RESPONSE_CACHE_BYPASSED", message, { severity: "warning", locations, help }));
    }

    for (const name of Object.keys(plugin.value.policies ?? {})) {
      if (owners.has(name)) {
        const message = `Plugin ${module} defines the policy ${name}, and so does ${owners.get(name)}.`;
        return giveUp(refuse("PLUGIN_INVALID", message, { locations, help: "Remove or rename one of the two." }));
      }
      owners.set(name, module);
    }
  }
  return succeed(joined(features), warnings);
};
