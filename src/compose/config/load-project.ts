import type { Environment } from "../../config/expand.js";
import { after, allOf, fail, hasErrors, type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import { refuse } from "../../diagnostics/problem.js";
import { displaySize } from "../../diagnostics/text-file.js";
import type { Project, SubgraphInput } from "../project.js";
import { diskTree, type FileTree } from "../sources/file-tree.js";
import { CONCURRENT_READS, MAX_PROJECT_SIZE } from "../sources/limits.js";
import { readSource } from "../sources/read-source.js";
import type { RemoteSchemas } from "../sources/remote-schemas.js";
import { readListing } from "./listing.js";
import type { SubgraphEntry } from "./project-config.js";

export interface LoadOptions {
  /** What `${env.NAME}` reads. By default, the process's environment. */
  readonly env?: Environment | undefined;
  /** Where every file comes from. By default, the disk. */
  readonly files?: FileTree | undefined;
  /** Gives up on subgraphs that are still being fetched. */
  readonly signal?: AbortSignal | undefined;
  /** Has the schemas of running subgraphs. By default, each is fetched. */
  readonly remotes?: RemoteSchemas | undefined;
  /** Keeps what the config lists, so that an unchanged one is not parsed again. */
  readonly cacheFolder?: string | undefined;
}

export type ProjectLoader = (options: LoadOptions) => Promise<Outcome<Project>>;

/** Reads or fetches each subgraph's SDL, several at a time. */
export async function readSubgraphs(
  entries: readonly SubgraphEntry[],
  { files = diskTree, signal, remotes }: LoadOptions = {},
): Promise<Outcome<Project>> {
  const allowance = { remaining: MAX_PROJECT_SIZE };
  const outcomes: Outcome<SubgraphInput>[] = [];
  const queue = entries.entries();
  const work = async (): Promise<void> => {
    for (const [index, { schema, ...entry }] of queue) {
      if (allowance.remaining < 0) return;
      const read = await readSource(entry.name, schema, { files, signal, remotes, allowance });
      outcomes[index] = read.ok ? succeed({ ...entry, sources: read.value }, read.diagnostics) : read;
    }
  };
  await Promise.all(Array.from({ length: CONCURRENT_READS }, work));
  if (allowance.remaining < 0) {
    const message = `The schemas together are larger than the limit of ${displaySize(MAX_PROJECT_SIZE)}.`;
    return refuse("PROJECT_TOO_LARGE", message, { help: "Check that each glob matches schema files only." });
  }
  const subgraphs = allOf(outcomes);
  return subgraphs.ok ? succeed({ subgraphs: subgraphs.value }, subgraphs.diagnostics) : subgraphs;
}

/** Reads `subgraphs.yaml` and every schema that it names. */
export async function loadProject(configPath: string, options: LoadOptions = {}): Promise<Outcome<Project>> {
  const { env = process.env, files = diskTree, cacheFolder } = options;
  const listing = await readListing(configPath, { env, files, cacheFolder });
  if (!listing.ok) return listing;
  const { subgraphs, findings, lint, contracts, introspection } = listing.value;
  const project = after(findings, await readSubgraphs(subgraphs, options));
  if (!project.ok || hasErrors(project.diagnostics)) return fail(project.diagnostics);
  return succeed({ ...project.value, lint, introspection: new Map(introspection), contracts }, project.diagnostics);
}
