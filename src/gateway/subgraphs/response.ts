import type { GraphQLFormattedError } from "graphql";
import { parseExact } from "../exact-json.js";
import { isJsonObject, type JsonObject } from "../json.js";
import type { SubgraphFailure, SubgraphReply } from "./exchange.js";

export interface SubgraphResponse {
  readonly ok: true;
  readonly data: JsonObject | undefined;
  /** Fit to pass on to a client. Undefined when there are none. */
  readonly errors: GraphQLFormattedError[] | undefined;
}

/** Deeper parts of an error's `extensions` are dropped, so that no answer can exhaust the stack. */
const MAX_EXTENSION_DEPTH = 32;

function isStackTrace(key: string, value: unknown): boolean {
  if (/^(stack_?trace|stack|traceback|backtrace)$/i.test(key)) return true;
  // Some servers put frames under `trace`, and others the id of a distributed trace.
  return key === "trace" && (Array.isArray(value) || (typeof value === "string" && value.includes("\n")));
}

function withoutStackTraces(value: unknown, depth: number): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (depth === MAX_EXTENSION_DEPTH) return null;
  if (Array.isArray(value)) return value.map((item) => withoutStackTraces(item, depth + 1));
  const kept = Object.entries(value).filter(([key, inner]) => !isStackTrace(key, inner));
  return Object.fromEntries(kept.map(([key, inner]) => [key, withoutStackTraces(inner, depth + 1)]));
}

const isPath = (path: unknown): path is (string | number)[] =>
  Array.isArray(path) && path.every((step) => typeof step === "string" || typeof step === "number");

/** Keeps what means something to the client. `locations` point into the gateway's query, not the client's. */
export function cleanError(error: JsonObject): GraphQLFormattedError {
  const cleaned = withoutStackTraces(error.extensions, 0);
  const { http: _status, ...extensions } = isJsonObject(cleaned) ? cleaned : {};
  return {
    message: typeof error.message === "string" ? error.message : "",
    ...(isPath(error.path) && { path: error.path }),
    extensions,
  };
}

function parseJson(body: Buffer, parse: (text: string) => unknown): unknown {
  const text = body.toString();
  try {
    return parse(text.charCodeAt(0) === 0xfeff ? text.slice(1) : text);
  } catch {
    return undefined;
  }
}

/** The statuses with which GraphQL servers turn a request down under plain `application/json`. */
const refusalStatuses = new Set([400, 401, 403, 422, 429]);

const isSuccess = (status: number) => status >= 200 && status < 300;

/** Proxies and web frameworks send `{ "errors": [{ "message" }] }` too, and their messages name hosts and paths. */
function isFromGraphqlServer({ status, headers }: SubgraphReply): boolean {
  if (isSuccess(status) || refusalStatuses.has(status)) return true;
  return /^application\/graphql-response\+json/i.test(String(headers["content-type"]));
}

/** Reads a reply as a GraphQL response. Under a status other than 2xx, it counts as one only when it has errors. */
export function readResponse(reply: SubgraphReply, parse = parseExact): SubgraphResponse | SubgraphFailure {
  const { status, headers, body } = reply;
  const json = parseJson(body, parse);
  const fields = isJsonObject(json) ? json : {};
  const data = isJsonObject(fields.data) ? fields.data : undefined;
  const errors = Array.isArray(fields.errors)
    ? fields.errors.map((error) => cleanError(isJsonObject(error) ? error : {}))
    : [];
  if (data && errors.length > 0) return { ok: true, data, errors };
  if (data && isSuccess(status)) return { ok: true, data, errors: undefined };
  const said = errors.find(({ message }) => message)?.message;
  if (said && isFromGraphqlServer(reply)) return { ok: true, data, errors };

  const other = json === undefined ? "not JSON" : "not a GraphQL response";
  const content = said ? `with the error "${said.slice(0, 200)}"` : other;
  const type = headers["content-type"] ?? "no content type";
  return { ok: false, kind: "bad-response", cause: `HTTP ${status} with ${body.length} bytes (${type}), ${content}` };
}
