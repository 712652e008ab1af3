import { readdirSync } from "node:fs";
import { basename, dirname, extname, join } from "node:path";
import { diskTree } from "../compose/sources/file-tree.js";
import { findFiles } from "../compose/sources/find-files.js";
import { type Outcome, succeed } from "../diagnostics/diagnostic.js";
import { sortedBy } from "../diagnostics/order.js";
import { refuse } from "../diagnostics/problem.js";
import { type Draft, type DraftSubgraph, dottedPathFrom, draftOf } from "./draft.js";
import { findSchemas } from "./scan/find-schemas.js";
import { type Group, groupFiles } from "./scan/group.js";
import { namesFor } from "./scan/names.js";

/** The gateway takes 4000. */
const FIRST_PORT = 4001;
const MANIFEST =
  /^(package\.json|go\.mod|pom\.xml|build\.gradle(\.kts)?|Cargo\.toml|pyproject\.toml|Gemfile|composer\.json|mix\.exs|.+\.csproj)$/;

function hasManifest(folder: string): boolean {
  try {
    return readdirSync(folder).some((name) => MANIFEST.test(name));
  } catch {
    return false;
  }
}

/** A glob, which also takes the files added later, if one matches exactly these and no build can write below it. */
async function patternsFor(paths: readonly string[], folder: string): Promise<string[]> {
  const listed = sortedBy(paths, String).map((path) => dottedPathFrom(folder, path));
  const [shallowest = ""] = paths.toSorted((a, b) => dirname(a).length - dirname(b).length);
  const base = dirname(shallowest);
  if (paths.length === 1 || base === folder || hasManifest(base)) return listed;
  const pattern = `${dottedPathFrom(folder, base)}/**/*${extname(shallowest)}`;
  const matches = await findFiles([{ pattern }], folder, diskTree);
  const isExact =
    matches.length === paths.length && matches.every((each) => each.ok && paths.includes(each.value.path));
  return isExact ? [pattern] : listed;
}

function withoutCopies(groups: readonly Group[]): Group[] {
  const seen = new Set<string>();
  return groups.filter(({ files }) => {
    const content = files.map(({ text }) => text).join("\0");
    return !seen.has(content) && seen.add(content);
  });
}

/** A config in `folder` for the subgraphs whose SDL lies under `root`, each with a port on localhost. */
export async function fromRepository(root: string, folder: string): Promise<Outcome<Draft>> {
  const { schemas, skipped } = await findSchemas(root);
  const groups = withoutCopies(groupFiles(schemas, (parts) => hasManifest(join(root, ...parts))));
  const used = new Set(groups.flatMap(({ files }) => files));
  const unused = schemas.filter((file) => !used.has(file));
  skipped.push(...unused.map(({ path }) => ({ file: path, reason: "a copy, or types that no subgraph uses" })));
  if (groups.length === 0) {
    const rover = readdirSync(root).find((name) => /^(supergraph|rover)[\w.-]*\.(ya?ml|json|graphql)$/.test(name));
    const seen = skipped.slice(0, 5).map(({ file, reason }) => `\nSkipped ${file}: ${reason}.`);
    const help = rover
      ? `Start from ${rover}: graphweld init ${rover}`
      : "Run it where the schemas are, or name running subgraphs: graphweld init users=http://localhost:4001/graphql";
    const message = "No .graphql, .graphqls or .gql file here holds a subgraph's SDL.";
    return refuse("INIT_NOTHING_FOUND", message, { help: help + seen.join("") });
  }

  const names = namesFor(
    groups.map(({ place }) => place),
    basename(root),
  );
  const subgraphs: DraftSubgraph[] = [];
  for (const [index, { files }] of groups.entries()) {
    const paths = files.map(({ path }) => join(root, path));
    const url = `http://localhost:${FIRST_PORT + index}/graphql`;
    subgraphs.push({ name: names[index] ?? "", url, files: await patternsFor(paths, folder) });
  }
  const draft = draftOf(subgraphs);
  const note = "# Each routing_url is a placeholder. `graphweld dev` mocks a subgraph until it answers there.\n";
  return succeed({ ...draft, config: note + draft.config, skipped });
}
