import { existsSync } from "node:fs";
import { basename, resolve } from "node:path";
import { z } from "zod";
import { adaptSchema } from "../../compose/config/adapt.js";
import { type ContractEntry, contractsOf, contractsSchema } from "../../compose/config/contracts.js";
import { entriesOf, readProjectConfig, type SubgraphEntry } from "../../compose/config/project-config.js";
import { MAX_CONFIG_BYTES } from "../../config/limits.js";
import { configFolder, parseConfig, readConfig, type TextReader } from "../../config/read-config.js";
import { fail, hasErrors, type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import { displayPath } from "../../diagnostics/source.js";
import type { CommitTree } from "./git/commit-tree.js";

/** What a variable that is unset, or a file that git lacks, expands to in a past config. */
export const UNKNOWN = "graphweld-unknown-value";

const UNEXPANDED: ReadonlySet<string> = new Set(["CONFIG_VARIABLE_UNSET", "FILE_NOT_FOUND", "BASE_WITHOUT_PAST"]);

const address = z
  .string()
  .trim()
  .transform((url) => (url.includes(UNKNOWN) || !URL.canParse(url) ? `http://${UNKNOWN}/` : url))
  .optional();

/** The keys that shape the graph. It accepts an unknown value in any of them, and ignores all others. */
const outline = z.object({
  subgraphs: z.record(
    z.string(),
    z.object({
      routing_url: z.literal("").or(address),
      adapt: adaptSchema.optional(),
      schema: z.object({
        file: z.union([z.string().trim(), z.array(z.string().trim())]).optional(),
        sdl: z.string().optional(),
        subgraph_url: address,
      }),
    }),
  ),
});

async function readWithUnknowns(path: string, tree: CommitTree): Promise<Outcome<readonly SubgraphEntry[]>> {
  const source = await tree.readText(path, { maxBytes: MAX_CONFIG_BYTES });
  if (!source.ok) return source;
  const required = [...source.value.text.matchAll(/\$\{env\.([\w.-]+)\}/g)].map(([, name]) => [name, UNKNOWN]);
  const env = { ...Object.fromEntries(required), ...process.env };
  const files: TextReader = {
    async readText(included, options) {
      const read = await tree.readText(included, options);
      return read.ok ? read : succeed({ file: included, text: UNKNOWN });
    },
  };
  const config = await parseConfig(source.value, outline, { env, files, folder: configFolder(path) });
  return config.ok ? succeed(entriesOf(config.value, path).value) : config;
}

/** The subgraphs that a commit's config lists. A secret that only this config needs may be missing. */
export async function readPastConfig(path: string, tree: CommitTree): Promise<Outcome<readonly SubgraphEntry[]>> {
  const read = await readProjectConfig(path, { env: process.env, files: tree });
  if (read.ok) return hasErrors(read.value.findings) ? fail(read.value.findings) : succeed(read.value.subgraphs);
  const faults = read.diagnostics.filter(({ code }) => !UNEXPANDED.has(code));
  return faults.length > 0 ? fail(faults) : readWithUnknowns(path, tree);
}

/** The contracts that a commit's config declares, as they are written if the config needs a value that is missing. */
export async function readPastContracts(path: string, files: CommitTree): Promise<ContractEntry[]> {
  const schema = z.object({ contracts: contractsSchema.optional() });
  const expanded = await readConfig(path, schema, { env: process.env, files });
  const config = expanded.ok ? expanded : await readConfig(path, schema, { env: undefined, files });
  return config.ok ? contractsOf(config.value) : [];
}

async function subgraphNamesIn(path: string, files?: TextReader): Promise<string[]> {
  const config = await readConfig(path, outline, { env: undefined, files });
  return config.ok ? Object.keys(config.value.value.subgraphs) : [];
}

/**
 * Where a commit keeps the config that is now at `path`: there, or else in the YAML file, since gone, that shares the
 * most subgraphs with it. Git's own detection of renames would run the repository's filters on the work tree.
 */
export async function findPastConfig(path: string, tree: CommitTree): Promise<string | undefined> {
  if (await tree.entryAt(resolve(path))) return path;
  const names = new Set(await subgraphNamesIn(path));
  const gone = [...tree.listing.files()].filter((file) => /\.ya?ml$/i.test(file) && !existsSync(file));
  const candidates = await Promise.all(
    gone.map(async (file) => {
      const earlier = await subgraphNamesIn(file, tree);
      const shared = earlier.filter((name) => names.has(name)).length;
      const isAlike = shared > 0 && shared * 2 >= Math.min(names.size, earlier.length);
      // Between equals, such as a config for each environment, the file's name decides.
      return isAlike ? [{ file, score: shared * 2 + Number(basename(file) === basename(path)) }] : [];
    }),
  );
  const [best] = candidates.flat().sort((a, b) => b.score - a.score);
  return best && displayPath(best.file);
}
