import type { Answer } from "../engine/engine.js";
import { parseExact, stringifyExact } from "../exact-json.js";
import { isJsonObject, type JsonObject } from "../json.js";
import { JSON_TYPE } from "../server/media-types.js";
import { Rejection } from "../server/rejection.js";
import { type Reply, withHeaders } from "../server/reply.js";

/** By the gateway's own codes, and by those that subgraphs commonly give. */
const statusByCode: ReadonlyMap<unknown, number> = new Map([
  ["BAD_USER_INPUT", 400],
  ["BAD_REQUEST", 400],
  ["UNAUTHENTICATED", 401],
  ["FORBIDDEN", 403],
  ["UNAUTHORIZED_FIELD_OR_TYPE", 403],
  ["NOT_FOUND", 404],
  ["CONFLICT", 409],
  ["REQUEST_RATE_LIMITED", 429],
  ["QUERY_PLANNING_FAILED", 500],
  ["QUERY_PLANNING_TIMEOUT", 504],
  ["SUBREQUEST_TIMEOUT", 504],
]);

/** Among several errors, what the client can mend comes first. */
const PRECEDENCE = [401, 403, 429, 400, 409, 404, 500, 504, 502];

export function errorsIn(response: unknown): JsonObject[] {
  return isJsonObject(response) && Array.isArray(response.errors) ? response.errors.filter(isJsonObject) : [];
}

function statusOf({ kind, status }: Answer, errors: readonly JsonObject[], couldLogIn: boolean): number {
  if (status !== undefined && status >= 400) return status;
  const fallback = kind === "executed" ? 502 : 400;
  const statuses = errors.map(({ extensions }) => {
    const code = isJsonObject(extensions) ? extensions.code : undefined;
    return code === "UNAUTHORIZED_FIELD_OR_TYPE" && couldLogIn ? 401 : (statusByCode.get(code) ?? fallback);
  });
  return PRECEDENCE.find((each) => statuses.includes(each)) ?? fallback;
}

function loneNullIn(data: JsonObject): string | undefined {
  const [name, other] = Object.keys(data).filter((key) => key !== "__typename");
  return name !== undefined && other === undefined && data[name] === null ? name : undefined;
}

/** A GraphQL answer as REST has it. `couldLogIn` says that the client is anonymous and need not be. */
export function routeReplyOf(answer: Answer, version: string | undefined, couldLogIn: boolean): Reply {
  const reply = { status: answer.status ?? 200, type: JSON_TYPE, body: answer.body, version, headers: answer.headers };
  const response = answer.body.length > 0 ? parseExact(answer.body.toString()) : undefined;
  if (!isJsonObject(response)) return reply;
  const data = isJsonObject(response.data) ? response.data : undefined;
  // Locations point into a text that the client has never seen.
  const errors = errorsIn(response).map(({ locations: _, ...error }) => error);

  if (errors.length === 0) {
    const missing = data && loneNullIn(data);
    if (!missing) return { ...reply, body: stringifyExact(data ?? {}) };
    const { status, body } = new Rejection(404, "NOT_FOUND", `Nothing was found for "${missing}".`);
    return { ...reply, status, body };
  }
  const partial = data && Object.values(data).some((value) => value !== null) ? data : undefined;
  const status = statusOf(answer, errors, couldLogIn);
  const failure = { ...reply, status, body: stringifyExact({ errors, data: partial }) };
  const lacksChallenge = status === 401 && !answer.headers?.includes("www-authenticate");
  return lacksChallenge ? withHeaders(failure, ["www-authenticate", "Bearer"]) : failure;
}
