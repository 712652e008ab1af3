import { GraphQLError, type GraphQLFormattedError } from "graphql";
import type { Code } from "../../diagnostics/codes/index.js";
import type { JsonObject } from "../json.js";
import type { Answer } from "./engine.js";
import type { OperationLimits } from "./operation-limits.js";

const MAX_LOCATIONS = 10;
/** A message may quote a value of any length. Its start says where, and its end says why. */
const MESSAGE_END = 500;

/** An error as a client sees it. `code` serves when the error has none of its own. */
export function formatError(error: Error, code: string): GraphQLFormattedError {
  if (!(error instanceof GraphQLError)) return { message: error.message, extensions: { code } };
  const formatted = error.toJSON();
  // A checked document no longer has its text, so graphql's own locations for it are wrong.
  const tokens = error.nodes?.slice(0, MAX_LOCATIONS).flatMap(({ loc }) => loc?.startToken ?? []);
  const located = tokens?.length ? { locations: tokens.map(({ line, column }) => ({ line, column })) } : undefined;
  return { ...formatted, ...located, extensions: { code, ...formatted.extensions } };
}

function answerWith(errors: readonly GraphQLFormattedError[]): Answer {
  const shortened = errors.map(({ message, ...rest }) => ({
    message:
      message.length > 2 * MESSAGE_END ? `${message.slice(0, MESSAGE_END)}…${message.slice(-MESSAGE_END)}` : message,
    ...rest,
  }));
  return { kind: "request-error", body: JSON.stringify({ errors: shortened }) };
}

/** The answer to an operation that cannot start. `details` go with a message, into its `extensions`. */
export function requestError(code: Code, errors: string | readonly Error[], details?: JsonObject): Answer {
  if (typeof errors === "string") return answerWith([{ message: errors, extensions: { code, ...details } }]);
  return answerWith(errors.map((error) => formatError(error, code)));
}

/** For graphql's own errors, whose suggestions would spell out a schema that introspection does not show. */
export function invalidRequest(code: Code, errors: readonly Error[], { allowsIntrospection }: OperationLimits): Answer {
  if (allowsIntrospection) return requestError(code, errors);
  return answerWith(
    errors.map((error) => ({ ...formatError(error, code), message: error.message.replace(/ Did you mean .*/s, "") })),
  );
}

export const mutationNotAllowed: Answer = {
  ...requestError("BAD_REQUEST", "A mutation cannot be sent with GET. Send it with POST."),
  status: 405,
  headers: ["allow", "POST"],
};

export const subscriptionNotCarried = requestError(
  "OPERATION_NOT_SUPPORTED",
  "A subscription needs a stream. Send it over a WebSocket, or accept text/event-stream or multipart/mixed;subscriptionSpec=1.0.",
);

export function unresolvedOperation(operationName: string | undefined): string {
  return operationName !== undefined
    ? `The document has no operation named "${operationName.slice(0, 100)}".`
    : "The document has several operations. Name one in operationName.";
}
