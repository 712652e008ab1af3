import { Composer, type CST, type Document, Lexer, Parser, type YAMLError } from "yaml";
import { type Diagnostic, fail, type Outcome, succeed } from "../diagnostics/diagnostic.js";
import { problem, refuse } from "../diagnostics/problem.js";
import type { SourceText } from "../diagnostics/source.js";
import { MAX_CONFIG_DEPTH, MAX_CONFIG_VALUES } from "./limits.js";
import type { Locator } from "./locator.js";
import { findPastedText } from "./pasted-text.js";

/** A value takes a few lexemes: its key, a colon, spaces and a line end. */
const MAX_LEXEMES = MAX_CONFIG_VALUES * 10;

const INDENT_HELP = "Line up the keys of one mapping, and put a space after each key's colon.";

/** The parser's own messages can quote the file, and so a secret. These replace them. */
const explanations: Readonly<Partial<Record<YAMLError["code"], readonly [cause: string, help: string]>>> = {
  TAB_AS_INDENT: ["a tab indents this line", "Indent with spaces. YAML does not allow tabs there."],
  BAD_INDENT: ["this line is indented wrongly, or a bracket above it is not closed", INDENT_HELP],
  BAD_DQ_ESCAPE: [
    "a backslash in double quotes starts an escape, and this is not one",
    "Use single quotes, or write a path with forward slashes.",
  ],
  BAD_SCALAR_START: ["a value cannot start with this character", "Put the value in quotes."],
  BLOCK_AS_IMPLICIT_KEY: [
    "a value holds a colon and a space, or the next line is indented too far",
    "Put the value in quotes, or line up the keys of one mapping.",
  ],
  MULTILINE_IMPLICIT_KEY: ["this key has no colon and space after it", INDENT_HELP],
  MISSING_CHAR: [
    "a closing quote or bracket, a comma, or a colon and its space is missing",
    "Close what was opened, and write each entry as `key: value`.",
  ],
  TAG_RESOLVE_FAILED: ["a value that starts with ! is a tag, and this one is unknown", "Put the value in quotes."],
};

function describe({ code, pos: [offset, end] }: YAMLError, { file, text }: SourceText, at: Locator): Diagnostic {
  const [cause, help] = explanations[code] ?? ["this was not expected here", `Put the value in quotes. ${INDENT_HELP}`];
  const inBraces = text.slice(Math.max(0, offset - 1), offset + 1) === "${";
  return problem("CONFIG_SYNTAX", `${file} is not valid YAML: ${inBraces ? "a reference lacks quotes" : cause}.`, {
    locations: [at({ offset, length: end - offset })],
    help: inBraces ? 'Inside { } or [ ], write a reference in quotes: "${env.NAME}".' : help,
  });
}

/** One mistake confuses the parser for the rest of its line, and a tab does for the rest of the file. */
function syntaxErrors(errors: readonly YAMLError[], source: SourceText, at: Locator): Diagnostic[] {
  const tabs = errors.filter(({ code }) => code === "TAB_AS_INDENT");
  const byLine = new Map<number | undefined, Diagnostic>();
  for (const error of (tabs.length > 0 ? tabs : errors).toSorted((a, b) => a.pos[0] - b.pos[0]).slice(0, 20)) {
    const diagnostic = describe(error, source, at);
    const line = diagnostic.locations[0]?.line;
    if (!byLine.has(line)) byLine.set(line, diagnostic);
  }
  return [...byLine.values()];
}

/** Checks the limits while reading, before the recursive step that follows could run out of stack. */
function tokenize({ file, text }: SourceText, at: Locator): Outcome<CST.Token[]> {
  const parser = new Parser();
  const tokens: CST.Token[] = [];
  let count = 0;
  for (const lexeme of new Lexer().lex(text)) {
    tokens.push(...parser.next(lexeme));
    const tooDeep = parser.stack.length > MAX_CONFIG_DEPTH + 2;
    if (tooDeep || ++count > MAX_LEXEMES) {
      const excess = tooDeep ? `nests more than ${MAX_CONFIG_DEPTH} levels deep` : "has too many entries";
      return refuse("CONFIG_TOO_COMPLEX", `${file} ${excess}.`, {
        locations: [at({ offset: parser.offset - 1, length: 1 })],
        help: "Check that this is the right file, and that its brackets are closed.",
      });
    }
  }
  return succeed([...tokens, ...parser.end()]);
}

function hasContent({ contents }: Document.Parsed): boolean {
  return contents !== null && contents.range[1] > contents.range[0];
}

/** The file's one YAML document, or nothing when it holds only comments. */
export function parseYaml(source: SourceText, at: Locator): Outcome<Document.Parsed | undefined> {
  const tokens = tokenize(source, at);
  if (!tokens.ok) return tokens;
  const documents = [...new Composer({ uniqueKeys: false }).compose(tokens.value, true, source.text.length)];
  const pasted = findPastedText(documents, source, at);
  if (pasted.length > 0) return fail(pasted);
  const errors = documents.flatMap(({ errors, warnings }) => [
    ...errors,
    ...warnings.filter(({ code }) => code === "TAG_RESOLVE_FAILED"),
  ]);
  if (errors.length > 0) return fail(syntaxErrors(errors, source, at));

  const [first, second] = documents.filter(hasContent);
  if (!second) return succeed(first);
  return refuse("CONFIG_SYNTAX", `${source.file} holds more than one YAML document.`, {
    locations: [at({ offset: second.range[0], length: 3 })],
    help: "Remove the line that separates them, and merge their keys.",
  });
}
