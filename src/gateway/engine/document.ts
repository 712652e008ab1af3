import {
  type DocumentNode,
  GraphQLError,
  type GraphQLSchema,
  Lexer,
  parse,
  Source,
  TokenKind,
  validate,
} from "graphql";
import type { Answer } from "./engine.js";
import type { OperationLimits } from "./operation-limits.js";
import { requestError } from "./request-error.js";

export type CheckedDocument = { readonly document: DocumentNode } | { readonly refusal: Answer };

const nestingChange = new Map([
  [TokenKind.BRACE_L, 1],
  [TokenKind.BRACKET_L, 1],
  [TokenKind.BRACE_R, -1],
  [TokenKind.BRACKET_R, -1],
]);

/** The parser and all that follows it recurse, so the text is measured first, with the lexer alone. */
function exceededLimit(source: Source, { maxTokens, maxNesting }: OperationLimits): Answer | undefined {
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

/** Measures, parses and validates a client's document. */
export function checkDocument(text: string, schema: GraphQLSchema, limits: OperationLimits): CheckedDocument {
  try {
    const source = new Source(text);
    const refusal = exceededLimit(source, limits);
    if (refusal) return { refusal };
    const document = parse(source);
    const errors = validate(schema, document);
    return errors.length > 0 ? { refusal: requestError("GRAPHQL_VALIDATION_FAILED", errors) } : { document };
  } catch (error) {
    if (error instanceof GraphQLError) return { refusal: requestError("GRAPHQL_PARSE_FAILED", [error]) };
    // A long chain of fragments nests without brackets.
    if (error instanceof RangeError)
      return { refusal: requestError("MAX_RECURSION_LIMIT", "The operation nests too deep.") };
    throw error;
  }
}
