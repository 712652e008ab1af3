import { dirname, join, parse, resolve } from "node:path";
import { allOf, type Failure, type Location, type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import { sortedBy } from "../../diagnostics/order.js";
import { refuse } from "../../diagnostics/problem.js";
import { displayPath } from "../../diagnostics/source.js";
import { isStandardInput } from "../../diagnostics/text-file.js";
import { closest } from "../../diagnostics/wording.js";
import type { FileTree } from "./file-tree.js";
import { MAX_FILES_PER_SUBGRAPH } from "./limits.js";

/** A path or glob from the config. One that starts with `!` leaves files out. */
export interface FilePattern {
  readonly pattern: string;
  /** Absent for one from the command line. */
  readonly namedAt?: Location | undefined;
}

export interface FoundFile {
  readonly path: string;
  readonly identity: string;
  readonly namedAt: Location | undefined;
}

const placesOf = (namedAt: Location | undefined) => (namedAt ? [namedAt] : []);

const GLOB_SYNTAX = /[*?]|\[.+\]|\{.*(,|\.\.).*\}|[!+@]\(/;

/** macOS stores accents as separate characters, and people type them as one. */
async function childNamed(folder: string, name: string, files: FileTree): Promise<string | undefined> {
  if (await files.entryAt(join(folder, name))) return join(folder, name);
  if (name.normalize("NFC") === name.normalize("NFD")) return undefined;
  const match = (await files.namesIn(folder)).find((other) => other.normalize() === name.normalize());
  return match && join(folder, match);
}

/**
 * Follows a path for as long as its parts exist as written, so that a folder such as `[id]` or `(shop)` is never
 * taken for a pattern. What is left is a glob, or is missing.
 */
async function descend(path: string, files: FileTree): Promise<{ reached: string; rest: string[] }> {
  if (isStandardInput(path) || (await files.entryAt(path))) return { reached: path, rest: [] };
  const { dir, base } = parse(path);
  if (dirname(path) === path) return { reached: path, rest: [] };
  const { reached, rest } = await descend(dir, files);
  const child = rest.length === 0 ? await childNamed(reached, base, files) : undefined;
  return child ? { reached: child, rest } : { reached, rest: [...rest, base] };
}

function globOf(parts: readonly string[]): string[] {
  const pattern = parts.join("/").replace(/(?<![!+@*?])\(([^()|]*)\)/g, "\\($1\\)");
  return [...new Set([pattern, pattern.normalize("NFC"), pattern.normalize("NFD")])];
}

async function notFound(
  reached: string,
  rest: string[],
  namedAt: Location | undefined,
  files: FileTree,
): Promise<Failure> {
  const [missing = "", ...below] = rest;
  const path = displayPath(join(reached, ...rest));
  const similar = GLOB_SYNTAX.test(missing) ? undefined : closest(missing, await files.namesIn(reached));
  const guess = similar && similar !== missing ? `Did you mean ${displayPath(join(reached, similar, ...below))}? ` : "";
  const help = `${guess}Paths are relative to ${namedAt ? `the folder of ${namedAt.file}` : "the working directory"}.`;
  if (!GLOB_SYNTAX.test(rest.join("/"))) {
    return refuse("FILE_NOT_FOUND", `${path} does not exist.`, { locations: placesOf(namedAt), help });
  }
  return refuse("GLOB_NO_MATCH", `No file matches ${path}.`, {
    locations: placesOf(namedAt),
    help: `${help} ** reaches into subfolders, apart from node_modules and those that start with a dot.`,
  });
}

async function match(
  { pattern, namedAt }: FilePattern,
  folder: string,
  files: FileTree,
): Promise<Outcome<FoundFile[]>> {
  const { reached, rest } = await descend(resolve(folder, pattern.replace(/^!/, "").replaceAll("\\", "/")), files);
  const paths =
    rest.length === 0 ? [reached] : GLOB_SYNTAX.test(rest.join("/")) ? await files.glob(reached, globOf(rest)) : [];
  if (paths.length === 0) return notFound(reached, rest, namedAt, files);
  if (paths.length > MAX_FILES_PER_SUBGRAPH) {
    const message = `This glob matches ${paths.length} files, and the limit is ${MAX_FILES_PER_SUBGRAPH}.`;
    return refuse("PROJECT_TOO_LARGE", message, { locations: placesOf(namedAt), help: "Make it narrower." });
  }
  const found = paths.map(async (path): Promise<Outcome<FoundFile>> => {
    const entry = await files.entryAt(path);
    if (!entry?.isFolder) return succeed({ path, identity: entry?.identity ?? path, namedAt });
    return refuse("FILE_UNREADABLE", `${displayPath(path)} is a folder, not a schema file.`, {
      locations: placesOf(namedAt),
      help: `To take the schemas in it, write "${pattern.replace(/[\\/]$/, "")}/**/*.graphql".`,
    });
  });
  return allOf(await Promise.all(found));
}

/** The files that the patterns name, each once, in a fixed order. A pattern that finds none adds an error. */
export async function findFiles(
  patterns: readonly FilePattern[],
  folder: string,
  files: FileTree,
): Promise<Outcome<FoundFile>[]> {
  const failures: Failure[] = [];
  const included = new Map<string, FoundFile>();
  const excluded = new Set<string>();
  for (const each of patterns) {
    const excludes = each.pattern.startsWith("!");
    const found = await match(each, folder, files);
    if (!found.ok && !(excludes && found.diagnostics.every(({ code }) => /NOT_FOUND|NO_MATCH/.test(code))))
      failures.push(found);
    for (const file of sortedBy(found.ok ? found.value : [], ({ path }) => path)) {
      if (excludes) excluded.add(file.identity);
      else if (!included.has(file.identity)) included.set(file.identity, file);
    }
  }
  const kept = [...included.values()].filter(({ identity }) => !excluded.has(identity));
  if (kept.length === 0 && failures.length === 0) {
    const locations = patterns.flatMap(({ namedAt }) => placesOf(namedAt));
    const help = "Add a path or glob for the files to take, or exclude fewer.";
    return [refuse("GLOB_NO_MATCH", "No file is left after the patterns that start with !.", { locations, help })];
  }
  return [...failures, ...sortedBy(kept, ({ path }) => path).map((file) => succeed(file))];
}
