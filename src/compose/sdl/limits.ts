import { Lexer, type Source, type Token, TokenKind } from "graphql";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { problem } from "../../diagnostics/problem.js";
import { locate, type SourceText } from "../../diagnostics/source.js";

/** The parser and the composer recurse on nesting, so more than this could overflow the stack. */
const MAX_NESTING = 100;
const MAX_TOKENS = 2_000_000;

const steps: Readonly<Record<string, number>> = { "{": 1, "[": 1, "(": 1, "}": -1, "]": -1, ")": -1 };

/** A field set is a string to the lexer, and is parsed later. */
function fieldSetNesting({ value, prev }: Token): number {
  if (prev?.kind !== TokenKind.COLON || !/^(fields?|sizedFields)$/.test(prev.prev?.value ?? "")) return 0;
  let depth = 0;
  let deepest = 0;
  for (const character of value ?? "") {
    depth += steps[character] ?? 0;
    deepest = Math.max(deepest, depth);
  }
  return deepest;
}

/** Finds the token that passes a limit. Throws the lexer's syntax errors. */
export function checkLimits(source: Source, file: SourceText): Diagnostic | undefined {
  const lexer = new Lexer(source);
  let depth = 0;
  let count = 0;
  for (let token = lexer.advance(); token.kind !== TokenKind.EOF; token = lexer.advance()) {
    depth = Math.max(0, depth + (steps[token.kind] ?? 0));
    count += 1;
    const tooDeep = depth + fieldSetNesting(token) > MAX_NESTING;
    if (!tooDeep && count <= MAX_TOKENS) continue;
    const excess = tooDeep
      ? `nests deeper than the limit of ${MAX_NESTING} levels`
      : `passes the limit of ${MAX_TOKENS} tokens`;
    return problem("SCHEMA_TOO_COMPLEX", `${file.file} ${excess}.`, {
      locations: [locate(file, token.start)],
      help: tooDeep ? "Flatten this type, value or field set." : "Split the schema across files or subgraphs.",
    });
  }
  return undefined;
}
