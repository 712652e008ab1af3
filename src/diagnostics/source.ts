import { relative, resolve, sep } from "node:path";
import type { Location, Revision } from "./diagnostic.js";

export interface Position {
  readonly line: number;
  readonly column: number;
}

/** The position in a file of the character at `offset` in text that was taken from it. */
export interface Origin extends Position {
  readonly offset: number;
}

/** Decoded text, with `\n` for every line end, and where the user keeps it. */
export interface SourceText {
  /** As shown to the user: see `displayPath`. */
  readonly file: string;
  readonly text: string;
  readonly revision?: Revision;
  /** For text inside another file, such as SDL in YAML: where each of its lines starts in that file. */
  readonly lineOrigins?: readonly Position[];
  /** Where one of those lines stops following its origin, after a folded line end or an escape. Ordered by offset. */
  readonly innerOrigins?: readonly Origin[];
}

/** A minified schema is one very long line, of which a code frame shows this much around the span. */
const EXCERPT_MARGIN = 100;

const lineStartsBySource = new WeakMap<SourceText, number[]>();

function lineStartsOf(source: SourceText): number[] {
  let starts = lineStartsBySource.get(source);
  if (!starts) {
    starts = [0];
    for (let end = source.text.indexOf("\n"); end !== -1; end = source.text.indexOf("\n", end + 1))
      starts.push(end + 1);
    lineStartsBySource.set(source, starts);
  }
  return starts;
}

function lineIndexAt(starts: readonly number[], offset: number): number {
  let low = 0;
  let high = starts.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if ((starts[middle] ?? 0) <= offset) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The location of `length` characters at `offset`, with the excerpt that a code frame needs. */
export function locate(source: SourceText, offset: number, length = 1): Location {
  const starts = lineStartsOf(source);
  const index = lineIndexAt(starts, offset);
  const lineStart = starts[index] ?? 0;
  const lineEnd = (starts[index + 1] ?? source.text.length + 1) - 1;
  const spanEnd = Math.min(lineEnd, offset + Math.min(length, EXCERPT_MARGIN));
  const from = Math.max(lineStart, offset - EXCERPT_MARGIN);
  const to = Math.min(lineEnd, spanEnd + EXCERPT_MARGIN);
  const lead = from > lineStart ? "…" : "";
  const origin = source.lineOrigins?.[index] ?? source.lineOrigins?.at(-1) ?? { line: index + 1, column: 1 };
  const inner = source.innerOrigins?.findLast((each) => each.offset <= offset);
  const nearest = inner && inner.offset >= lineStart ? inner : { ...origin, offset: lineStart };
  return {
    file: source.file,
    line: nearest.line,
    column: nearest.column + offset - nearest.offset,
    ...(source.revision && { revision: source.revision }),
    excerpt: {
      text: `${lead}${source.text.slice(from, to)}${to < lineEnd ? "…" : ""}`,
      start: lead.length + offset - from,
      length: Math.max(1, spanEnd - offset),
    },
  };
}

/** A path as diagnostics show it: relative to the working directory, with forward slashes. */
export function displayPath(path: string, cwd: string = process.cwd()): string {
  return relative(cwd, resolve(cwd, path)).split(sep).join("/") || ".";
}

/** An address without the parts that may hold a secret. */
export function displayUrl(address: string): string {
  // In a valid address, an @ after ? or # is part of the query. In any other, it may end a password.
  const credentials = URL.canParse(address) ? /^([a-z][a-z0-9+.-]*:\/\/)[^/?#]*@/i : /^([a-z][a-z0-9+.-]*:\/\/)[^/]*@/i;
  return address.replace(credentials, "$1").replace(/[?#].*$/s, "");
}
