import { concatAST, type DocumentNode, print, type Source } from "graphql";
import type { Translation } from "../../artifact/translation.js";
import { allOf, type Diagnostic, fail, type Location, type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import { sortedBy } from "../../diagnostics/order.js";
import type { SourceText } from "../../diagnostics/source.js";
import type { SubgraphInput } from "../project.js";
import { holdsOnlyComments, parseFile } from "./parse-file.js";

export interface ParsedSubgraph {
  readonly name: string;
  readonly url: string;
  /** The SDL that the artifact carries: the same whatever the files' names, order, layout and comments. */
  readonly sdl: string;
  /** The definitions of `sdl`, in its order, with their positions in the user's files. */
  readonly document: DocumentNode;
  readonly files: ReadonlyMap<Source, SourceText>;
  readonly declaredAt?: Location | undefined;
  /** Present when the subgraph was made from a plain service. */
  readonly translation?: Translation | undefined;
}

export function within(subgraph: string, diagnostic: Diagnostic): Diagnostic {
  return { ...diagnostic, locations: diagnostic.locations.map((location) => ({ subgraph, ...location })) };
}

/** A file of comments beside real ones is a placeholder. An empty one may be a failed export, so it stays an error. */
function withoutPlaceholders(sources: readonly SourceText[]): readonly SourceText[] {
  const kept = sources.filter((source) => !holdsOnlyComments(source) || source.text.trim() === "");
  return kept.length > 0 ? kept : sources;
}

function parseSources({ name, url, sources, declaredAt, translation }: SubgraphInput): Outcome<ParsedSubgraph> {
  const parsed = allOf(
    sortedBy(withoutPlaceholders(sources), ({ file }) => file).map((file) => {
      const document = parseFile(file);
      return document.ok ? succeed({ file, document: document.value, sdl: print(document.value) }) : document;
    }),
  );
  if (!parsed.ok) return fail(parsed.diagnostics.map((diagnostic) => within(name, diagnostic)));

  // The order of extensions decides the order of fields, so it must follow from content alone.
  const parts = sortedBy(parsed.value, ({ sdl }) => sdl);
  return succeed({
    name,
    url,
    declaredAt,
    translation,
    sdl: `${parts.map(({ sdl }) => sdl).join("\n\n")}\n`,
    document: concatAST(parts.map(({ document }) => document)),
    files: new Map(parts.flatMap(({ file, document }) => (document.loc ? [[document.loc.source, file]] : []))),
  });
}

/** `check` reads again what composing has parsed. */
const parsedInputs = new WeakMap<SubgraphInput, Outcome<ParsedSubgraph>>();

export function parseSubgraph(input: SubgraphInput): Outcome<ParsedSubgraph> {
  const parsed = parsedInputs.get(input) ?? parseSources(input);
  parsedInputs.set(input, parsed);
  return parsed;
}

/** Takes the syntax tree of `twin` when that was parsed from the same text, and gives it the places of `input`. */
export function parseSubgraphLike(input: SubgraphInput, twin: ParsedSubgraph | undefined): Outcome<ParsedSubgraph> {
  const { name, url, declaredAt, translation } = input;
  const sources = withoutPlaceholders(input.sources);
  const byText = new Map(sources.map((source) => [source.text, source]));
  const files = [...(twin?.files ?? [])].flatMap(([source, { text }]) => {
    const file = byText.get(text);
    return file && byText.delete(text) ? [[source, file] as const] : [];
  });
  if (!twin || twin.translation || files.length !== twin.files.size || files.length !== sources.length)
    return parseSubgraph(input);
  return succeed({ ...twin, name, url, declaredAt, translation, files: new Map(files) });
}
