import type { IncomingMessage } from "node:http";
import type { Answer, Engine, OperationParams, OperationRequest } from "../engine/engine.js";
import type { Pipeline } from "../pipeline/pipeline.js";
import type { RequestContext } from "../request-context.js";
import { type BodyLimits, readBody } from "./body.js";
import type { Entrance } from "./entrance.js";
import { acceptedBy, isMultipartForm, isUtf8Json, JSON_TYPE } from "./media-types.js";
import { paramsFromBody, paramsFromUrl } from "./params.js";
import { badRequest, Rejection } from "./rejection.js";
import { type Reply, replyOf } from "./reply.js";
import type { ClientTimeouts } from "./slow-clients.js";
import type { StreamLimits } from "./streams/limits.js";

export interface RequestLimits extends BodyLimits, ClientTimeouts, StreamLimits {
  readonly maxNesting: number;
}

/** What serves a request. In `dev` all three change together. */
export interface Service {
  readonly engine: Engine;
  readonly pipeline: Pipeline;
  readonly limits: RequestLimits;
}

const noQuery = badRequest('The request has no "query".');
const notAcceptable = new Rejection(
  406,
  "BAD_REQUEST",
  "Accept application/graphql-response+json or application/json.",
);
const wrongMethod = new Rejection(405, "BAD_REQUEST", "Send GraphQL with GET or POST.", ["allow", "GET, POST"]);
const wrongType = new Rejection(415, "BAD_REQUEST", "Send the body with content-type: application/json, in UTF-8.");
const noUploads = new Rejection(
  415,
  "BAD_REQUEST",
  "File uploads are off. Send application/json, or set uploads: true in gateway.yaml.",
);

function rejectionOfPost({ method, headers }: IncomingMessage): Rejection | undefined {
  if (method !== "POST") return wrongMethod;
  if (isUtf8Json(headers["content-type"])) return undefined;
  return isMultipartForm(headers["content-type"]) ? noUploads : wrongType;
}

async function readParams(request: IncomingMessage, limits: RequestLimits): Promise<OperationParams | Rejection> {
  if (request.method === "GET") return paramsFromUrl(request.url ?? "", limits.maxNesting);
  const body = rejectionOfPost(request) ?? (await readBody(request, limits));
  return body instanceof Rejection ? body : paramsFromBody(body, limits.maxNesting);
}

const hasQuery = (params: OperationParams): params is OperationRequest => params.query !== undefined;

/** The pipeline from an operation's parameters on, for every way in. */
export async function runOperation(
  given: OperationParams,
  context: RequestContext,
  { engine, pipeline }: Service,
): Promise<Answer & { readonly version?: string }> {
  const params = await pipeline.resolve(given, context);
  if ("body" in params) return params;
  return hasQuery(params) ? engine.execute(params, context) : noQuery;
}

/** GraphQL over HTTP, or what a feature's entrance makes of the request. */
export async function answerGraphql(
  request: IncomingMessage,
  context: RequestContext,
  service: Service,
  entrance: Entrance | undefined,
): Promise<Reply> {
  const { type, streams, framings } = acceptedBy(request.headers.accept);
  const reply = (answer: Answer, version?: string) =>
    entrance?.reply?.(answer, version) ?? replyOf(answer, type ?? JSON_TYPE, version);
  const refusal = await service.pipeline.admit(context);
  if (refusal) return reply(refusal);
  if (!type && !entrance?.reply) return reply(notAcceptable);

  const params = await (entrance ? entrance.read(context, service) : readParams(request, service.limits));
  if ("body" in params) return reply(params);
  if (!framings || entrance) {
    const answer = await runOperation(params, context, service);
    return reply(answer, answer.version);
  }
  const answer = await runOperation({ ...params, streams }, context, service);
  return { ...reply(answer, answer.version), framing: framings[answer.stream?.kind ?? "whole"] };
}
