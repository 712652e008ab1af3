import { existsSync } from "node:fs";
import { join } from "node:path";
import { glob } from "tinyglobby";
import { gitList } from "../../check/base/git/run-git.js";
import { holdsOnlyComments, parseFile } from "../../compose/sdl/parse-file.js";
import { MAX_SCHEMA_BYTES } from "../../compose/sources/limits.js";
import { sortedBy } from "../../diagnostics/order.js";
import { readTextFile } from "../../diagnostics/text-file.js";
import type { SkippedFile } from "../draft.js";
import { isApiSchema, type Outline, outlineOf } from "./outline.js";

const BUILD_OUTPUT = /(^|\/)(dist|build|out|target|bin|obj|coverage|venv|site-packages)\//;
const TEST_DATA = /(^|\/)(tests?|testdata|fixtures|__(tests|fixtures|mocks|snapshots)__)\//;
const TYPE_DEFINITION = /^[ \t]*(extend\s+)?(type\s+\w+|schema\s*[@{])/m;

/** `vendor` is also a likely name for a subgraph, so it takes a package manager's file beside it. */
function isVendored(root: string, path: string): boolean {
  const [, parent] = /^((?:.*?\/)??)vendor\//.exec(path) ?? [];
  return (
    parent !== undefined && ["go.mod", "composer.json", "Gemfile"].some((name) => existsSync(join(root, parent, name)))
  );
}

async function ignoredByGit(root: string, paths: readonly string[]): Promise<Set<string>> {
  const input = paths.map((path) => `./${path}\0`).join("");
  // Outside a repository, or without git, nothing is ignored.
  const ignored = await gitList(root, ["check-ignore", "-z", "--stdin"], "\0", input).catch(() => []);
  return new Set(ignored.map((path) => path.slice("./".length)));
}

/** A file's outline, or why it is no part of a subgraph. */
async function examine(root: string, path: string): Promise<Outline | string> {
  if (BUILD_OUTPUT.test(path)) return "build output";
  if (TEST_DATA.test(path)) return "test data";
  if (isVendored(root, path)) return "a dependency";
  if (/[\p{Cc}\\]/u.test(path)) return "a path that a config cannot name";
  const read = await readTextFile(join(root, path), { maxBytes: MAX_SCHEMA_BYTES });
  if (!read.ok) return "unreadable";
  if (holdsOnlyComments(read.value)) return "empty";

  const { text } = read.value;
  const parsed = parseFile(read.value);
  if (parsed.ok) return outlineOf(path, text, parsed.value);
  if (/\benum\s+join__Graph\b/.test(text)) return "a supergraph";
  // A schema with a typing mistake is still a subgraph's, and composing says what is wrong with it.
  const isBroken = parsed.diagnostics[0]?.code === "INVALID_GRAPHQL" && TYPE_DEFINITION.test(text);
  return isBroken ? outlineOf(path, text) : "operations, or not SDL";
}

/** The SDL files of subgraphs in a folder and below it, and the files that only look like them. */
export async function findSchemas(root: string): Promise<{ schemas: Outline[]; skipped: SkippedFile[] }> {
  const options = { cwd: root, ignore: ["**/node_modules/**"], followSymbolicLinks: false };
  const paths = sortedBy(await glob("**/*.{graphql,graphqls,gql}", options), String);
  const ignored = await ignoredByGit(root, paths);
  const outlines: Outline[] = [];
  const skipped: SkippedFile[] = [];
  for (const file of paths) {
    const found = ignored.has(file) ? "ignored by git" : await examine(root, file);
    if (typeof found === "string") skipped.push({ file, reason: found });
    else outlines.push(found);
  }
  const apis = new Set(outlines.filter((each) => isApiSchema(each, outlines)));
  return {
    schemas: outlines.filter((each) => !apis.has(each)),
    skipped: [...skipped, ...[...apis].map(({ path }) => ({ file: path, reason: "an API schema" }))],
  };
}
