import { Lexer, type Source, TokenKind } from "graphql";
import type { Answer } from "../engine.js";
import type { OperationLimits } from "../operation-limits.js";
import { requestError } from "../request-error.js";

const nestingChange = new Map([
  [TokenKind.BRACE_L, 1],
  [TokenKind.BRACKET_L, 1],
  [TokenKind.BRACE_R, -1],
  [TokenKind.BRACKET_R, -1],
]);

/** The parser and all that follows it recurse, so the text is measured first, with the lexer alone. */
export function refuseLongText(source: Source, { maxTokens, maxNesting }: OperationLimits): Answer | undefined {
  const lexer = new Lexer(source);
  let nesting = 0;
  for (let tokens = 1; lexer.advance().kind !== TokenKind.EOF; tokens += 1) {
    if (tokens > maxTokens) {
      return requestError("MAX_TOKENS_LIMIT", `The operation has more than ${maxTokens} tokens (limits.max_tokens).`);
    }
    nesting += nestingChange.get(lexer.token.kind) ?? 0;
    if (nesting > maxNesting) {
      return requestError("MAX_RECURSION_LIMIT", `The operation nests over ${maxNesting} deep (limits.max_nesting).`);
    }
  }
  return undefined;
}
