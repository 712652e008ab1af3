import type { Environment } from "../../config/expand.js";
import { MAX_CONFIG_BYTES } from "../../config/limits.js";
import { type Diagnostic, hasErrors, type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import type { SourceText } from "../../diagnostics/source.js";
import { listingSlot } from "../cache/cache.js";
import type { IntrospectionSettings, Project } from "../project.js";
import type { FileTree } from "../sources/file-tree.js";
import type { SubgraphEntry } from "./project-config.js";

/** All that a project takes from its config, as data that survives JSON. */
export interface Listing extends Pick<Project, "lint" | "contracts"> {
  readonly subgraphs: readonly SubgraphEntry[];
  readonly findings: readonly Diagnostic[];
  readonly introspection: readonly (readonly [subgraph: string, IntrospectionSettings])[];
}

interface ListingOptions {
  readonly env: Environment;
  readonly files: FileTree;
  readonly cacheFolder: string | undefined;
}

async function parseListing(
  path: string,
  source: Outcome<SourceText>,
  { env, files }: ListingOptions,
): Promise<Outcome<Listing>> {
  // Loading and running the parser and the validator is a third of a run that finds its graph in the cache.
  const [{ readProjectConfig }, { contractsOf }] = await Promise.all([
    import("./project-config.js"),
    import("./contracts.js"),
  ]);
  const read = await readProjectConfig(path, {
    env,
    files: {
      // A pipe can be read only once, and a file may have changed since.
      readText: async (wanted, options) => (wanted === path ? source : files.readText(wanted, options)),
      namesIn: (folder) => files.namesIn(folder),
    },
  });
  if (!read.ok) return read;
  const { subgraphs, findings, config } = read.value;
  const introspection = Object.entries(config.value.subgraphs).map(
    ([name, { schema }]) =>
      [name, { headers: schema.introspection_headers, timeout: schema.introspection_timeout }] as const,
  );
  return succeed({ subgraphs, findings, introspection, lint: config.value.lint, contracts: contractsOf(config) });
}

/** All that decides a listing. Nothing when the text refers to a file, or has an escape, which could hide a reference. */
function inputsOf(path: string, source: SourceText, env: Environment): unknown[] | undefined {
  if (/\\|\$\{file/.test(source.text)) return undefined;
  const variables = [...source.text.matchAll(/\$\{env\.([\w.-]+)/g)].map(([, name = ""]) => env[name]);
  return [process.cwd(), path, source, variables];
}

/** Headers, and the address of a running subgraph, may hold secrets. */
function isFitToKeep({ subgraphs, introspection, findings }: Listing): boolean {
  return (
    !hasErrors(findings) &&
    subgraphs.every(({ schema }) => schema.kind !== "url") &&
    introspection.every(([, { headers }]) => !headers)
  );
}

/** Reads `subgraphs.yaml`, through the cache when there is one. */
export async function readListing(path: string, options: ListingOptions): Promise<Outcome<Listing>> {
  const { env, files, cacheFolder } = options;
  const source = await files.readText(path, { maxBytes: MAX_CONFIG_BYTES });
  const inputs = source.ok && inputsOf(path, source.value, env);
  const slot = listingSlot<Listing>(inputs, inputs ? cacheFolder : undefined);
  const kept = await slot.read();
  if (kept) return kept;
  const listing = await parseListing(path, source, options);
  if (listing.ok && isFitToKeep(listing.value)) await slot.write(listing);
  return listing;
}
