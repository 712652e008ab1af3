import { parseExact, stringifyExact } from "../../../exact-json.js";
import { isJsonObject } from "../../../json.js";
import type { Answer } from "../../engine.js";
import { StreamEnd } from "../../stream.js";

export const interrupted = (reason: string) =>
  new StreamEnd("SUBSCRIPTION_INTERRUPTED", `${reason} Reconnect and subscribe again.`);

export function lostSubgraph(kind: "lost" | "too-large", subgraph: string): StreamEnd {
  if (kind === "lost") return interrupted(`The connection to subgraph ${subgraph} was lost.`);
  const message = `Subgraph ${subgraph} sent an event that is larger than max_response_bytes.`;
  return new StreamEnd("SUBSCRIPTION_EVENT_TOO_LARGE", message);
}

/** `response` holds the subgraph's errors, as they may be shown. */
export function failedAtSubgraph(response: string | Buffer, subgraph: string): StreamEnd {
  const parsed = parseExact(response.toString());
  const errors = isJsonObject(parsed) && parsed.errors ? stringifyExact(parsed.errors) : undefined;
  return new StreamEnd("SUBREQUEST_HTTP_ERROR", `Subgraph ${subgraph} ended the subscription with an error.`, errors);
}

/** `answer` is what a new version gave in place of a stream. It is `executed` when the root field is denied. */
export function refusedByVersion(answer: Answer): StreamEnd {
  const error: unknown = JSON.parse(answer.body.toString()).errors?.[0];
  const { message = "", extensions } = isJsonObject(error) ? error : {};
  const isTooCostly = isJsonObject(extensions) && extensions.code === "COST_ESTIMATED_TOO_EXPENSIVE";
  const isDenied = answer.kind === "executed" || answer.status === 401 || answer.status === 403 || isTooCostly;
  return new StreamEnd(
    isDenied ? "SUBSCRIPTION_NO_LONGER_ALLOWED" : "SUBSCRIPTION_NO_LONGER_VALID",
    `The schema has changed, and the subscription is no longer ${isDenied ? "allowed" : "valid"}. ${message}`.trim(),
  );
}
