import { GraphQLError, Lexer, Source, TokenKind } from "graphql";
import { sha256Of } from "./protocol.js";

/**
 * The same for texts that differ only in white space, commas, comments and the order of their definitions. Undefined
 * for text that is empty, is not made of GraphQL's tokens, or has too many.
 */
export function fingerprintOf(text: string, maxTokens = Infinity): string | undefined {
  const lexer = new Lexer(new Source(text));
  const definitions: string[] = [];
  let [definition, depth] = ["", 0];
  try {
    for (let tokens = 1; lexer.advance().kind !== TokenKind.EOF; tokens += 1) {
      if (tokens > maxTokens) return undefined;
      const { kind, start, end } = lexer.token;
      definition += `${text.slice(start, end)} `;
      if (kind === TokenKind.BRACE_L || kind === TokenKind.PAREN_L) depth += 1;
      if (kind === TokenKind.BRACE_R || kind === TokenKind.PAREN_R) depth -= 1;
      if (kind !== TokenKind.BRACE_R || depth !== 0) continue;
      definitions.push(definition);
      definition = "";
    }
  } catch (error) {
    if (error instanceof GraphQLError) return undefined;
    throw error;
  }
  return definitions.length > 0 && definition === "" ? sha256Of(definitions.sort().join("")) : undefined;
}
