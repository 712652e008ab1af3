import { basename, extname, resolve } from "node:path";
import { diskTree } from "../../compose/sources/file-tree.js";
import { findFiles } from "../../compose/sources/find-files.js";
import { allOf, type Diagnostic, fail, type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import { refuse } from "../../diagnostics/problem.js";
import { displayPath, locate, type SourceText } from "../../diagnostics/source.js";
import { readTextFile } from "../../diagnostics/text-file.js";
import { listOf } from "../../diagnostics/wording.js";
import { asWarnings } from "../verdict.js";
import { assemble, type ClientOperation } from "./assemble.js";
import { fromCode } from "./from-code.js";
import { fromManifest } from "./from-manifest.js";
import { type Extracted, gap, type Snippet } from "./snippet.js";

const MAX_FILE_BYTES = 64 * 1024 * 1024;
const CODE = "js,jsx,mjs,cjs,ts,tsx,mts,cts,vue,svelte";
const DOCUMENTS = "graphql,graphqls,gql";

export interface KnownOperations {
  readonly operations: readonly ClientOperation[];
  /** Warnings of what could not be read. While there is one, nobody can tell that an element is unused. */
  readonly gaps: readonly Diagnostic[];
}

const fromDocument = (file: SourceText): Extracted => ({
  snippets: [{ text: file.text, isWhole: false, locate: (offset, length) => locate(file, offset, length) }],
  gaps: [],
});

const extensionOf = (path: string) => extname(path).slice(1).toLowerCase();

function readerFor(path: string): ((file: SourceText) => Extracted | Promise<Extracted>) | undefined {
  const extension = extensionOf(path);
  if (extension === "json") return fromManifest;
  if (CODE.split(",").includes(extension)) return fromCode;
  return DOCUMENTS.split(",").includes(extension) ? fromDocument : undefined;
}

/** A wide glob also matches pictures and styles. Only a kind of file that was asked for by name is missed. */
function unreadKinds(paths: readonly string[], globs: readonly string[]): Diagnostic[] {
  const names = globs.filter((glob) => !glob.startsWith("!")).map((glob) => basename(glob).toLowerCase());
  const asked = new Set(names.flatMap((name) => name.split(/[.{},()|]/).slice(1)).filter(Boolean));
  const isAsked = (path: string) => asked.has(extensionOf(path)) || names.includes(basename(path).toLowerCase());
  const unread = paths.filter((path) => !readerFor(path) && isAsked(path));
  const firstOfKind = new Map(unread.toReversed().map((path) => [extensionOf(path), displayPath(path)]));
  return [...firstOfKind.values()].map((file) =>
    gap(
      `Operations are not read from ${file}, or from other files of its kind.`,
      { file, line: 1, column: 1 },
      "Give their operations as .graphql files or a persisted-query manifest, or leave these files out.",
    ),
  );
}

async function pathsOf(globs: readonly string[]): Promise<Outcome<string[]>> {
  const namedAt = { file: "--operations", line: 1, column: 1 };
  const patterns = [];
  for (const glob of globs) {
    const isFolder = (await diskTree.entryAt(resolve(glob.replace(/^!/, ""))))?.isFolder;
    patterns.push({ pattern: isFolder ? `${glob}/**/*.{${DOCUMENTS},${CODE}}` : glob, namedAt });
  }
  const found = allOf(await findFiles(patterns, resolve(), diskTree));
  if (found.ok) return succeed(found.value.map(({ path }) => path));
  const help = "--operations takes paths and globs, relative to the working directory. Put a glob in quotes.";
  return fail(found.diagnostics.map((diagnostic) => ({ ...diagnostic, locations: [], help })));
}

/** The client operations in the files that the globs match. */
export async function readOperations(globs: readonly string[]): Promise<Outcome<KnownOperations>> {
  const paths = await pathsOf(globs);
  if (!paths.ok) return paths;

  const snippets: Snippet[] = [];
  const gaps = unreadKinds(paths.value, globs);
  for (const path of paths.value) {
    const extract = readerFor(path);
    if (!extract) continue;
    const file = await readTextFile(path, { maxBytes: MAX_FILE_BYTES });
    const extracted: Extracted = file.ok
      ? await extract(file.value)
      : { snippets: [], gaps: asWarnings(file.diagnostics) };
    for (const snippet of extracted.snippets) snippets.push(snippet);
    gaps.push(...extracted.gaps);
  }

  const assembled = assemble(snippets);
  const known = { operations: assembled.operations, gaps: [...gaps, ...assembled.gaps] };
  if (known.operations.length + known.gaps.length > 0) return succeed(known);
  return refuse("OPERATIONS_NOT_FOUND", `There is no operation in ${listOf(globs, "or")}.`, {
    help: "Name .graphql files, source files with gql templates, or a persisted-query manifest.",
  });
}
