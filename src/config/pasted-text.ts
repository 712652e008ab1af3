import { type Document, Scalar, visit } from "yaml";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { problem } from "../diagnostics/problem.js";
import type { SourceText } from "../diagnostics/source.js";
import { type Locator, withoutValue } from "./locator.js";

const MAX_REPORTED = 20;

/** A space that YAML does not know as one, in the indentation or after a key's colon or a list's dash. */
const FALSE_SPACE = /^(?:-|[\w.-]+:)?(?! )[\p{Zs}\u200b]/u;
const CURLY_QUOTES = /^[“”„‘’].*[“”‘’]$/s;

/**
 * What a copy from a web page, a chat or a word processor leaves in YAML. Each looks right on the screen, and YAML
 * takes it for part of a key or a value, so its own errors name the wrong cause, or there are none.
 */
export function findPastedText(documents: readonly Document.Parsed[], source: SourceText, at: Locator): Diagnostic[] {
  const { file, text } = source;
  const fence = text.search(/^```/m);
  if (fence !== -1) {
    const details = { locations: [at({ offset: fence, length: 3 })], help: "Delete the lines that start with ```." };
    return [problem("CONFIG_SYNTAX", `${file} holds a Markdown code fence.`, details)];
  }

  const found: Diagnostic[] = [];
  const inspect = (_key: unknown, { type, range }: Scalar): symbol | undefined => {
    if (type !== Scalar.PLAIN || !range) return undefined;
    const [offset, end] = range;
    const written = text.slice(offset, end);
    const [upToSpace] = FALSE_SPACE.exec(written) ?? [];
    if (upToSpace) {
      const name = `U+${upToSpace.at(-1)?.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}`;
      found.push(
        problem("CONFIG_SYNTAX", `${file} has a special space (${name}) where YAML needs a plain one.`, {
          locations: [withoutValue(at({ offset, length: Math.max(1, upToSpace.length - 1) }))],
          help: "Type the spaces on this line again. Text copied from a web page often has these.",
        }),
      );
    } else if (CURLY_QUOTES.test(written)) {
      found.push(
        problem("CONFIG_SYNTAX", `${file} has curly quotes, which YAML would keep as part of the value.`, {
          locations: [at({ offset, length: written.length })],
          help: `Replace them with straight quotes ("). To keep them, put straight quotes around the whole value.`,
        }),
      );
    }
    return found.length < MAX_REPORTED ? undefined : visit.BREAK;
  };
  for (const document of documents) visit(document, { Scalar: inspect });
  return found;
}
