import type { GraphQLFormattedError } from "graphql";
import { parseExact } from "../exact-json.js";
import { isJsonObject, type JsonObject } from "../json.js";
import type { SubgraphFailure, SubgraphReply } from "./exchange.js";
import { textBeforeTrace, withoutStackTraces } from "./stack-traces.js";

export interface SubgraphResponse {
  readonly ok: true;
  readonly data: JsonObject | undefined;
  /** Fit to pass on to a client. Undefined when there are none. */
  readonly errors: GraphQLFormattedError[] | undefined;
}

const WITHHELD = "A subgraph reported an error.";
const SAFE_CODE = /^[A-Z][A-Z\d_]{0,63}$/;

const isPath = (path: unknown): path is (string | number)[] =>
  Array.isArray(path) && path.every((step) => typeof step === "string" || typeof step === "number");

/** Keeps what means something to the client. `locations` point into the gateway's query, not the client's. */
export function cleanError(error: JsonObject): GraphQLFormattedError {
  const cleaned = withoutStackTraces(error.extensions);
  const { http: _status, ...extensions } = isJsonObject(cleaned) ? cleaned : {};
  return {
    message:
      typeof error.message === "string" && error.message !== "" ? textBeforeTrace(error.message) || WITHHELD : "",
    ...(isPath(error.path) && { path: error.path }),
    extensions,
  };
}

function masked({ path, extensions }: GraphQLFormattedError): GraphQLFormattedError {
  const code = extensions?.code;
  const isSafe = typeof code === "string" && SAFE_CODE.test(code);
  return { message: WITHHELD, ...(path && { path }), extensions: isSafe ? { code } : {} };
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
  const shown = reply.masksErrors ? errors.map(masked) : errors;
  if (data && errors.length > 0) return { ok: true, data, errors: shown };
  if (data && isSuccess(status)) return { ok: true, data, errors: undefined };
  const said = errors.find(({ message }) => message)?.message;
  if (said && isFromGraphqlServer(reply)) return { ok: true, data, errors: shown };

  const other = json === undefined ? "not JSON" : "not a GraphQL response";
  const content = said ? `with the error "${said.slice(0, 200)}"` : other;
  const type = headers["content-type"] ?? "no content type";
  return { ok: false, kind: "bad-response", cause: `HTTP ${status} with ${body.length} bytes (${type}), ${content}` };
}
