import type { ServerResponse } from "node:http";
import type { ResultStream } from "../../engine/stream.js";
import type { RequestContext } from "../../request-context.js";
import type { Service } from "../graphql-route.js";
import { limitWritingTime } from "../slow-clients.js";
import { Backlog, CATCH_UP_MS } from "./backlog.js";
import type { Framing } from "./framings.js";
import { errorsOf, type OpenStreams } from "./open-streams.js";

/** Writes the body of a response whose head is set, and ends it. */
export async function writeStream(
  response: ServerResponse,
  { stream, framing }: { readonly stream: ResultStream; readonly framing: Framing },
  context: RequestContext,
  service: Service,
  streams: OpenStreams,
): Promise<void> {
  const { maxBufferedBytes, heartbeatMs, writeTimeoutMs } = service.limits;
  // A deferred response has an end, so its client gets as long as that of any other response.
  const patienceMs = stream.kind === "defer" ? writeTimeoutMs : CATCH_UP_MS;
  const backlog = new Backlog(response, maxBufferedBytes, patienceMs, () => streams.cutOff(response.req.socket));
  function write(text: string): Promise<void> | undefined {
    // The backlog would count a string by its characters.
    response.write(Buffer.from(text));
    return backlog.room();
  }

  const { heartbeat } = framing;
  const timer = heartbeat === undefined ? undefined : setInterval(write, heartbeatMs, heartbeat).unref();
  response.write(framing.opening);
  const end = await streams.carry(stream, context, service, (part) => write(framing.part(part.toString())));
  clearInterval(timer);
  response.end((end ? framing.failure(errorsOf(end)) : "") + framing.closing);
  limitWritingTime(response, writeTimeoutMs);
}
