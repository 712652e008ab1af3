import { GraphQLError, type GraphQLFormattedError } from "graphql";
import type { Code } from "../../diagnostics/codes/index.js";
import type { Answer } from "./engine.js";

/** An error as a client sees it. `code` serves when the error has none of its own. */
export function formatError(error: Error, code: string): GraphQLFormattedError {
  const formatted: GraphQLFormattedError = error instanceof GraphQLError ? error.toJSON() : { message: error.message };
  return { ...formatted, extensions: { code, ...formatted.extensions } };
}

/** The answer to an operation that cannot start. */
export function requestError(code: Code, errors: string | readonly Error[]): Answer {
  const listed = typeof errors === "string" ? [new Error(errors)] : errors;
  return { kind: "request-error", body: JSON.stringify({ errors: listed.map((error) => formatError(error, code)) }) };
}

export const mutationNotAllowed: Answer = {
  ...requestError("BAD_REQUEST", "A mutation cannot be sent with GET. Send it with POST."),
  status: 405,
  headers: ["allow", "POST"],
};

export function unresolvedOperation(operationName: string | undefined): string {
  return operationName
    ? `The document has no operation named "${operationName.slice(0, 100)}".`
    : "The document has several operations. Name one in operationName.";
}
