import type { IncomingMessage } from "node:http";
import type { Engine, OperationRequest } from "../engine/engine.js";
import type { RequestContext } from "../request-context.js";
import { readBody } from "./body.js";
import { isUtf8Json, JSON_TYPE, responseTypeFor } from "./media-types.js";
import { paramsFromBody, paramsFromUrl } from "./params.js";
import { Rejection } from "./rejection.js";
import { type Reply, rejected } from "./reply.js";

export interface RequestLimits {
  readonly maxBodyBytes: number;
  readonly maxNesting: number;
}

const notAcceptable = new Rejection(
  406,
  "BAD_REQUEST",
  "Accept application/graphql-response+json or application/json.",
);
const wrongMethod = new Rejection(405, "BAD_REQUEST", "Send GraphQL with GET or POST.", ["allow", "GET, POST"]);
const wrongType = new Rejection(415, "BAD_REQUEST", "Send the body with content-type: application/json, in UTF-8.");
const compressed = new Rejection(415, "BAD_REQUEST", "Send the body without a content-encoding.");

function rejectionOfPost({ method, headers }: IncomingMessage): Rejection | undefined {
  if (method !== "POST") return wrongMethod;
  if (!isUtf8Json(headers["content-type"])) return wrongType;
  return (headers["content-encoding"] ?? "identity") === "identity" ? undefined : compressed;
}

/** GraphQL over HTTP. */
export async function answerGraphql(
  request: IncomingMessage,
  context: RequestContext,
  engine: Engine,
  limits: RequestLimits,
): Promise<Reply> {
  const type = responseTypeFor(request.headers.accept);
  if (!type) return rejected(notAcceptable);

  let params: OperationRequest | Rejection;
  if (request.method === "GET") params = paramsFromUrl(request.url ?? "", limits.maxNesting);
  else {
    const body = rejectionOfPost(request) ?? (await readBody(request, limits.maxBodyBytes));
    params = body instanceof Rejection ? body : paramsFromBody(body, limits.maxNesting);
  }
  if (params instanceof Rejection) return rejected(params, type);

  const { kind, body, version } = await engine.execute(params, context);
  if (kind === "mutation-not-allowed") return { status: 405, type, body, version, headers: ["allow", "POST"] };
  // Under the older media type, a client cannot tell a GraphQL error from a proxy's unless the status is 200.
  return { status: kind === "executed" || type === JSON_TYPE ? 200 : 400, type, body, version };
}
