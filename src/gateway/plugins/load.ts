import { createRequire } from "node:module";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { constants, Script } from "node:vm";
import { type Location, type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import { messageOf, refuse, systemCodeOf } from "../../diagnostics/problem.js";
import { closest, listOf } from "../../diagnostics/wording.js";
import type { PluginEntry } from "../config/sections/plugins.js";
import { isJsonObject } from "../json.js";
import { within } from "./deadline.js";
import type { GatewayPlugin } from "./plugin.js";

const LOAD_TIMEOUT_MS = 30_000;
const HOOKS = ["onRequest", "onSubgraphRequest", "onSubgraphResponse", "onResponse", "cacheKey", "policies", "onStop"];

/** Imports as a file at `from` would. Undefined when there is no such module. */
function importFrom(from: string, specifier: string): Promise<unknown> | undefined {
  try {
    return import(pathToFileURL(createRequire(from).resolve(specifier)).href);
  } catch (error) {
    if (systemCodeOf(error) === "MODULE_NOT_FOUND") return undefined;
    if (systemCodeOf(error) !== "ERR_PACKAGE_PATH_NOT_EXPORTED") throw error;
    // The package exports only to `import`, and `import.meta.resolve` takes no other starting point without a flag.
    const options = { filename: from, importModuleDynamically: constants.USE_MAIN_CONTEXT_DEFAULT_LOADER };
    return new Script("(specifier) => import(specifier)", options).runInThisContext()(specifier);
  }
}

async function instanceOf(importing: Promise<unknown>, options: object): Promise<unknown> {
  const namespace = await importing;
  const outer = isJsonObject(namespace) ? namespace.default : undefined;
  // CommonJS that was compiled from an ES module keeps its default export one level down.
  const exported = isJsonObject(outer) && outer.__esModule ? outer.default : outer;
  return typeof exported === "function" ? exported(options) : exported;
}

/** An instance of a class may have fields of its own, so only its methods count. */
function hookNamesOf(plugin: object): string[] {
  const prototype = Object.getPrototypeOf(plugin);
  if (prototype === null || prototype === Object.prototype) return Object.keys(plugin);
  const names = [...Object.keys(plugin), ...Object.getOwnPropertyNames(prototype)];
  return names.filter((name) => name !== "constructor" && typeof Reflect.get(plugin, name) === "function");
}

function faultOf(plugin: unknown): [fault: string, help: string] | undefined {
  const hooks = `A plugin may have ${listOf(HOOKS)}.`;
  if (!isJsonObject(plugin)) {
    return ["gives no plugin object", "Make its default export an object with hooks, or a function that returns one."];
  }
  const unknown = hookNamesOf(plugin).find((name) => !HOOKS.includes(name));
  if (unknown !== undefined) {
    const meant = closest(unknown, HOOKS);
    return [`has an unknown hook, ${unknown}`, meant ? `Did you mean ${meant}?` : hooks];
  }
  const given = HOOKS.filter((name) => plugin[name] !== undefined);
  if (given.length === 0) return ["has no hook", hooks];
  const { policies = {} } = plugin;
  if (!isJsonObject(policies) || Object.getPrototypeOf(policies) === Map.prototype) {
    return ["has policies that are not a plain object", "Write policies: { name: (context) => true }."];
  }
  const functions = [
    ...given.filter((name) => name !== "policies").map((name) => [name, plugin[name]]),
    ...Object.entries(policies).map(([name, policy]) => [`policies.${name}`, policy]),
  ];
  const [name] = functions.find(([, hook]) => typeof hook !== "function") ?? [];
  return name === undefined ? undefined : [`has ${name}, which is not a function`, "Make it a function, or remove it."];
}

export async function loadPlugin(
  { module, options = {} }: PluginEntry,
  folder: string,
  locations: Location[],
): Promise<Outcome<GatewayPlugin>> {
  try {
    const importing = importFrom(resolve(folder, "gateway.yaml"), module);
    if (!importing) {
      const help = "A path starts with ./ or ../, from the folder of this file. A package must be installed there.";
      return refuse("PLUGIN_INVALID", `Plugin ${module} was not found.`, { locations, help });
    }
    const plugin = await within(LOAD_TIMEOUT_MS, instanceOf(importing, options));
    const [fault, help = ""] = faultOf(plugin) ?? [];
    if (fault) return refuse("PLUGIN_INVALID", `Plugin ${module} ${fault}.`, { locations, help });
    return succeed(plugin as GatewayPlugin);
  } catch (error) {
    const help = "Mend the module or its options. Running it with `node` shows the line of a syntax error.";
    return refuse("PLUGIN_INVALID", `Plugin ${module} failed to load: ${messageOf(error)}`, { locations, help });
  }
}
