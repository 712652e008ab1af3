import type { ScalarNode, Substitution } from "../../config/config-node.js";
import { locate, type Origin, type Position, type SourceText } from "../../diagnostics/source.js";

const VISIBLE = /\S/g;
const ESCAPE_OR_VISIBLE = /\\(?:x(\w{2})|u(\w{4})|U(\w{8})|([\s\S]))|\S/g;
const QUOTE_OR_VISIBLE = /''|\S/g;

/** How many characters other than white space a piece of a scalar stands for. */
function visibleLength([, x, u, wide, letter]: RegExpMatchArray): number {
  const hex = x ?? u ?? wide;
  if (hex) return String.fromCodePoint(Number.parseInt(hex, 16)).trim().length;
  return letter && /[\snrtvf_LP]/.test(letter) ? 0 : 1;
}

/**
 * The offset in the file of each character of a scalar's value. Indenting and folding change white space only, so
 * the other characters pair up in order, and white space follows the character before it.
 */
function fileOffsets({ span, written }: ScalarNode, yaml: string): number[] {
  const raw = yaml.slice(span.offset, span.offset + span.length);
  const opening = /^(?:["']|[|>].*\n?)?/.exec(raw)?.[0] ?? "";
  const pieces = opening === '"' ? ESCAPE_OR_VISIBLE : opening === "'" ? QUOTE_OR_VISIBLE : VISIBLE;
  const start = span.offset + opening.length;
  const visible: number[] = [];
  for (const piece of raw.slice(opening.length).matchAll(pieces)) {
    for (let count = visibleLength(piece); count > 0; count--) visible.push(start + piece.index);
  }
  let next = 0;
  let offset = span.offset - 1;
  return Array.from({ length: written.length }, (_unused, index) => {
    offset = /\s/.test(written.charAt(index)) ? offset + 1 : (visible[next++] ?? offset);
    return offset;
  });
}

/** Where a character of the expanded value was before expansion. What a reference brought in maps to the reference. */
function unexpanded(index: number, substitutions: readonly Substitution[]): number {
  let shift = 0;
  for (const { offset, length, replacementLength } of substitutions) {
    if (index - shift < offset) break;
    if (index - shift < offset + replacementLength) return offset;
    shift += replacementLength - length;
  }
  return index - shift;
}

/** SDL that is written in the config, with the way back from each of its positions to the config's own. */
export function inlineSource(sdl: string, node: ScalarNode, yaml: SourceText): SourceText {
  const offsets = fileOffsets(node, yaml.text);
  const positionAt = (offset: number): Position => {
    const { line, column } = locate(yaml, offset);
    return { line, column };
  };
  const lineOrigins: Position[] = [];
  const innerOrigins: Origin[] = [];
  let text = "";
  let last = node.span.offset;
  for (const { 1: line = "", 2: end, index: lineStart } of sdl.matchAll(/([^\r\n]*)(\r\n?|\n|$)/g)) {
    let expected: number | undefined;
    for (const { 0: token, index } of line.matchAll(/\w+|\S/g)) {
      const offset = offsets[unexpanded(lineStart + index, node.substitutions ?? [])] ?? last;
      const startsLine = expected === undefined;
      if (offset - index !== expected || yaml.text.slice(last, offset).includes("\n")) {
        const { line, column } = positionAt(offset);
        if (startsLine) lineOrigins.push({ line, column: Math.max(1, column - index) });
        if (!startsLine || column <= index) innerOrigins.push({ offset: text.length + index, line, column });
      }
      expected = offset - index;
      last = offset + token.length;
    }
    if (expected === undefined) lineOrigins.push(positionAt(Math.min(last, yaml.text.length)));
    text += end ? `${line}\n` : line;
    if (!end) break;
  }
  return { ...yaml, text, lineOrigins, innerOrigins };
}
