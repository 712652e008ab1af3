import type { Answer } from "../../engine/engine.js";
import type { AcceptedStreams } from "../../engine/stream.js";
import { stringifyExact } from "../../exact-json.js";
import type { JsonObject } from "../../json.js";
import type { RequestContext } from "../../request-context.js";
import { runOperation, type Service } from "../graphql-route.js";
import { JSON_TYPE } from "../media-types.js";
import { checkParams } from "../params.js";
import { type Reply, rejected, replyOf } from "../reply.js";
import { errorsOf } from "../streams/open-streams.js";
import type { Host } from "./host.js";
import { errorsIn } from "./messages.js";

/** Sends a message about one operation. It sends nothing once the client has given that up. */
export type Tell = (type: "next" | "error" | "complete", payload?: string | Buffer) => Promise<void> | undefined;

const streams: AcceptedStreams = { subscription: true, defer: false };

async function answer(payload: JsonObject, context: RequestContext, service: Service) {
  const refusal = await service.pipeline.admit(context);
  const params = refusal ?? checkParams(payload, true, service.limits.maxNesting);
  return "body" in params ? params : runOperation({ ...params, streams }, context, service);
}

export function tellWhole({ body }: Pick<Reply, "body">, tell: Tell, isKnownToHaveData = false): void {
  const errors = isKnownToHaveData ? undefined : errorsIn(body.toString());
  if (errors) return void tell("error", stringifyExact(errors));
  void tell("next", body);
  void tell("complete");
}

/** Takes one operation through the pipeline, and tells the client all that comes of it. */
export async function serveOperation(payload: JsonObject, context: RequestContext, host: Host, tell: Tell) {
  const endWork = host.beginWork();
  const service = await host.service();
  let given: (Answer & { readonly version?: string }) | undefined;
  let reply: Reply;
  try {
    given = await answer(payload, context, service);
    reply = await service.pipeline.respond(replyOf(given, JSON_TYPE, given.version), context);
  } catch (error) {
    reply = host.onCrash(error, context);
  }

  const stream = reply.status === 200 ? given?.stream : undefined;
  const refusal = stream && host.streams.refusalOf(stream, service);
  if (refusal) reply = rejected(refusal);
  const status = context.cancellation.cancelled ? undefined : reply.status;
  if (stream && !refusal) {
    endWork();
    const end = await host.streams.carry(stream, context, service, (part) => tell("next", part));
    void (end ? tell("error", errorsOf(end)) : tell("complete"));
  } else {
    tellWhole(reply, tell, given?.kind === "executed" && !given.stream && reply.body === given.body);
    if (given?.stream) context.cancellation.cancel();
  }
  service.pipeline.finish({ status, version: reply.version ?? service.engine.version }, context, host.onCrash);
  endWork();
}
