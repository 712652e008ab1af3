import { dirname, resolve } from "node:path";
import type { z } from "zod";
import {
  type Diagnostic,
  type Failure,
  fail,
  type Location,
  type Outcome,
  succeed,
} from "../diagnostics/diagnostic.js";
import type { SourceText } from "../diagnostics/source.js";
import { type ReadOptions, readTextFile } from "../diagnostics/text-file.js";
import { buildTree } from "./build-tree.js";
import { type ConfigNode, type KeyPath, nodeAt } from "./config-node.js";
import { describeIssues } from "./describe-issues.js";
import { type Environment, expandReferences } from "./expand.js";
import { MAX_CONFIG_BYTES } from "./limits.js";
import { type Locator, locatorFor, withoutValue } from "./locator.js";
import { parseYaml } from "./parse-yaml.js";
import { validate } from "./validate.js";

export interface TextReader {
  readText(path: string, options: ReadOptions): Promise<Outcome<SourceText>>;
}

export interface ConfigOptions {
  /** What `${env.NAME}` reads. Without it nothing is expanded, and `${…}` is ordinary text. */
  readonly env: Environment | undefined;
  /** What reads the config and each `${file.PATH}`. By default, the disk. */
  readonly files?: TextReader | undefined;
}

/** A valid config file, and the way back from a value to its place. */
export interface Config<Value> {
  readonly value: Value;
  /** Unmasked, so never for display. */
  readonly source: SourceText;
  /** Where a value is written: at its key when it is a mapping or a list, and at its nearest parent when absent. */
  locate(path: KeyPath): Location;
  locateKey(path: KeyPath): Location;
  nodeAt(path: KeyPath): ConfigNode | undefined;
}

const disk: TextReader = { readText: readTextFile };

/** These faults fail a schema, but in a config they stop the command from running, which is another exit status. */
const CONTENT_FAULTS: ReadonlySet<string> = new Set(["FILE_TOO_LARGE", "FILE_ENCODING", "MERGE_CONFLICT"]);

/** Also drops excerpts, which no secret has been masked in. */
function unreadable({ diagnostics }: Failure): Failure {
  return fail(
    diagnostics.map((each) => {
      if (!CONTENT_FAULTS.has(each.code)) return each;
      const locations = each.locations.map(({ excerpt: _excerpt, ...place }) => place);
      return {
        ...each,
        code: "CONFIG_UNREADABLE",
        locations: each.code === "FILE_ENCODING" ? locations : each.locations,
      };
    }),
  );
}

/** Rover looks for the file in the working directory, so that is tried second. */
async function readIncluded(
  path: string,
  folder: string,
  namedAt: Location,
  files: TextReader,
): Promise<Outcome<string>> {
  const readFrom = (base: string) =>
    files.readText(resolve(base, path.replaceAll("\\", "/")), { maxBytes: MAX_CONFIG_BYTES, namedAt });
  const beside = await readFrom(folder);
  const read = beside.diagnostics[0]?.code === "FILE_NOT_FOUND" ? await readFrom(".") : beside;
  // Editors and `echo` end a file with a newline that is no part of the secret in it.
  if (read.ok) return succeed(read.value.text.replace(/\n$/, ""));
  return fail(unreadable(beside.ok ? read : beside).diagnostics.map((each) => ({ ...each, locations: [namedAt] })));
}

/** The folder that a config's paths are relative to: its own, or the working directory when it comes from a pipe. */
export function configFolder(path: string): string {
  return /^\/(dev\/(stdin$|fd\/)|proc\/self\/fd\/)/.test(path) ? resolve() : dirname(resolve(path));
}

function placesIn(root: ConfigNode, at: Locator): Pick<Config<unknown>, "locate" | "locateKey" | "nodeAt"> {
  const locateKey = (path: KeyPath): Location => {
    const node = nodeAt(root, path);
    if (!node) return locateKey(path.slice(0, -1));
    return node.keySpan ? withoutValue(at(node.keySpan)) : at(node.span);
  };
  const locate = (path: KeyPath): Location => {
    const node = nodeAt(root, path);
    return node?.kind === "scalar" ? at(node.span) : locateKey(path);
  };
  return { locate, locateKey, nodeAt: (path) => nodeAt(root, path) };
}

/** In the file's order, and once each: an alias repeats its anchor's faults. */
function inOrder(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const unique = new Map(diagnostics.map((each) => [JSON.stringify([each.message, each.locations]), each]));
  return [...unique.values()].sort(
    ({ locations: [a] }, { locations: [b] }) => (a?.line ?? 0) - (b?.line ?? 0) || (a?.column ?? 0) - (b?.column ?? 0),
  );
}

/**
 * Parses a config's text, expands its references, and checks it against a schema, whose objects should be strict.
 * A file with nothing in it is an empty mapping. `${file.PATH}` is relative to `folder`.
 *
 * A message from the schema follows the key's path, so it reads best as a predicate ("must be even"), and must not
 * quote the value. A custom issue may carry `params: { help }`. Otherwise the help is the key's `.describe()`.
 * With `params: { absence: true }` it says that a key is missing, and is dropped when a misspelt key explains that.
 */
export async function parseConfig<Value>(
  source: SourceText,
  schema: z.ZodType<Value>,
  { env, files = disk, folder = dirname(source.file) }: ConfigOptions & { readonly folder?: string },
): Promise<Outcome<Config<Value>>> {
  const at = locatorFor(source);
  const document = parseYaml(source, at);
  if (!document.ok) return document;
  const { root, diagnostics: structural } = buildTree(document.value, at);
  if (!root) return fail(inOrder(structural));

  const readFile = (path: string, namedAt: Location) => readIncluded(path, folder, namedAt, files);
  const unexpanded = env ? await expandReferences(root, { env, readFile, text: source.text, at }) : [];

  const places = placesIn(root, at);
  const checked = validate(root, schema);
  const blank = document.value ? undefined : source.text.includes("#") ? "holds only comments" : "is empty";
  const invalid =
    "issues" in checked ? describeIssues(checked.issues, schema, { file: source.file, root, blank, ...places }) : [];
  const diagnostics = inOrder([...structural, ...unexpanded, ...invalid]);
  if ("issues" in checked || diagnostics.length > 0) return fail(diagnostics);
  return succeed({ value: checked.value, source, ...places });
}

/** Reads a YAML config file: see `parseConfig`. */
export async function readConfig<Value>(
  path: string,
  schema: z.ZodType<Value>,
  { env, files = disk }: ConfigOptions,
): Promise<Outcome<Config<Value>>> {
  const source = await files.readText(path, { maxBytes: MAX_CONFIG_BYTES });
  return source.ok ? parseConfig(source.value, schema, { env, files, folder: configFolder(path) }) : unreadable(source);
}
