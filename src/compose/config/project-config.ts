import { basename, dirname, extname, join, resolve } from "node:path";
import type { KeyPath } from "../../config/config-node.js";
import type { Environment } from "../../config/expand.js";
import { type Config, configFolder, readConfig } from "../../config/read-config.js";
import {
  type Diagnostic,
  fail,
  type Location,
  type Outcome,
  type Success,
  succeed,
} from "../../diagnostics/diagnostic.js";
import { sortedBy } from "../../diagnostics/order.js";
import { displayPath, displayUrl } from "../../diagnostics/source.js";
import { closest } from "../../diagnostics/wording.js";
import type { FileTree } from "../sources/file-tree.js";
import { inlineSource } from "../sources/inline-sdl.js";
import { DEFAULT_TIMEOUT_MS } from "../sources/limits.js";
import type { SchemaSource } from "../sources/read-source.js";
import { type Adaptation, adaptationAt } from "./adapt.js";
import { judgeFederationVersion } from "./federation-version.js";
import { chooseRoutingUrl } from "./routing-url.js";
import { type SubgraphConfig, type SubgraphsConfig, subgraphsConfigSchema } from "./schema.js";
import { chosenSource, unusedKeys } from "./schema-keys.js";

/** A subgraph as the config describes it, before anything is read for it. */
export interface SubgraphEntry {
  readonly name: string;
  readonly url: string;
  readonly schema: SchemaSource;
  readonly declaredAt?: Location;
  readonly adapt?: Adaptation | undefined;
}

export interface ProjectConfig {
  /** Ordered by name. */
  readonly subgraphs: readonly SubgraphEntry[];
  readonly config: Config<SubgraphsConfig>;
  /** What is wrong with the config but leaves the schemas readable, so that one run reports their faults too. */
  readonly findings: readonly Diagnostic[];
}

type ConfigFiles = Pick<FileTree, "readText" | "namesIn">;

function sourceOf(
  { schema, adapt }: SubgraphConfig,
  at: KeyPath,
  config: Config<unknown>,
  folder: string,
): SchemaSource {
  const { file = [], sdl, subgraph_url: url } = schema;
  const chosen = chosenSource(schema) ?? "file";
  const node = config.nodeAt([...at, chosen]);
  if (chosen === "subgraph_url" && url) {
    // Any part of a path that came from a variable could be a token.
    const hidesPath = node?.kind === "scalar" && !node.written.includes(new URL(url).pathname);
    return {
      kind: "url",
      isPlain: adapt !== undefined,
      url,
      shownAs:
        hidesPath && !/^\/(graphql\/?)?$/.test(new URL(url).pathname) ? `${new URL(url).origin}/…` : displayUrl(url),
      headers: schema.introspection_headers ?? {},
      timeout: schema.introspection_timeout ?? DEFAULT_TIMEOUT_MS,
      namedAt: config.locate([...at, "subgraph_url"]),
    };
  }
  if (chosen === "sdl" && sdl !== undefined && node?.kind === "scalar")
    return { kind: "inline", source: inlineSource(sdl, node, config.source) };
  const patterns = [file].flat().map((pattern, index) => ({
    pattern,
    namedAt: config.locate(typeof file === "string" ? [...at, "file"] : [...at, "file", index]),
  }));
  return { kind: "files", folder, patterns };
}

/** The subgraphs that a config lists, ordered by name, with what is wrong in their entries. */
export function entriesOf(
  config: Config<Pick<SubgraphsConfig, "subgraphs">>,
  configPath: string,
): Success<SubgraphEntry[]> {
  const findings: Diagnostic[] = [];
  const subgraphs = sortedBy(Object.entries(config.value.subgraphs), ([name]) => name).map(([name, entry]) => {
    const at = ["subgraphs", name];
    const given = { routingUrl: entry.routing_url, subgraphUrl: entry.schema.subgraph_url };
    const url = chooseRoutingUrl(name, given, config.locate([...at, "routing_url"]));
    findings.push(
      ...url.diagnostics,
      ...unusedKeys(name, entry.schema, (key) => config.locateKey([...at, "schema", key])),
    );
    return {
      name,
      url: url.ok ? url.value : "",
      schema: sourceOf(entry, [...at, "schema"], config, configFolder(configPath)),
      declaredAt: { ...config.locateKey(at), subgraph: name },
      ...(entry.adapt && { adapt: adaptationAt(entry.adapt, [...at, "adapt"], config) }),
    };
  });
  return succeed(subgraphs, findings);
}

async function helpForMissing(configPath: string, files: ConfigFiles): Promise<string> {
  const names = (await files.namesIn(dirname(resolve(configPath)))).filter((name) => /^\.ya?ml$/.test(extname(name)));
  const flag = (name: string) => `--config ${displayPath(join(dirname(configPath), name))}`;
  const rover = sortedBy(names, String).find((name) => /^(supergraph|rover)/.test(name));
  const similar = closest(
    basename(configPath),
    names.filter((name) => name !== rover && name !== basename(configPath)),
  );
  if (similar) return `Did you mean ${flag(similar)}?`;
  if (rover) return `${rover} looks like Rover's config, which works unchanged: add ${flag(rover)}.`;
  return [
    "Name the config with --config, let `graphweld init` write it, or create it:",
    "  subgraphs:",
    "    users:",
    "      routing_url: http://localhost:4001/graphql",
    "      schema: { file: ./users.graphql }",
  ].join("\n");
}

/** Reads and checks `subgraphs.yaml`, and none of the schemas that it names. */
export async function readProjectConfig(
  configPath: string,
  options: { readonly env: Environment; readonly files: ConfigFiles },
): Promise<Outcome<ProjectConfig>> {
  const read = await readConfig(configPath, subgraphsConfigSchema, options);
  if (!read.ok) {
    const [first] = read.diagnostics;
    if (first?.code !== "FILE_NOT_FOUND" || first.locations.length > 0) return read;
    return fail([{ ...first, help: await helpForMissing(configPath, options.files) }]);
  }
  const config = read.value;
  const version = config.value.federation_version;
  const findings = version ? judgeFederationVersion(version, config.locate(["federation_version"])) : [];
  const entries = entriesOf(config, configPath);
  return succeed({ subgraphs: entries.value, config, findings: [...findings, ...entries.diagnostics] });
}
