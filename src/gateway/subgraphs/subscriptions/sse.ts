import { type IncomingMessage, request as plainRequest } from "node:http";
import { request as secureRequest } from "node:https";
import { causeOf } from "../exchange.js";
import { EventStreamReader } from "./event-stream-reader.js";
import { type Connect, headersOf, type StreamListener, tooLarge } from "./transport.js";

function readEvents(response: IncomingMessage, maxBytes: number, listener: StreamListener): void {
  const reader = new EventStreamReader(maxBytes);
  listener.opened(response.headers);
  response.on("data", (chunk: Buffer) => {
    for (const event of reader.read(chunk)) {
      if (event === "too-large") listener.ended(tooLarge(maxBytes));
      else if (event.name === "complete") listener.ended({ kind: "complete" });
      else if (["next", "message", ""].includes(event.name)) listener.event(Buffer.from(event.data));
    }
  });
}

/** A server that turns a subscription down answers as it would a query. */
function readAnswer(response: IncomingMessage, maxBytes: number, listener: StreamListener): void {
  const { statusCode: status = 0, headers } = response;
  const chunks: Buffer[] = [];
  let bytes = 0;
  response.on("data", (chunk: Buffer) => {
    bytes += chunk.length;
    if (bytes > maxBytes) listener.ended(tooLarge(maxBytes));
    else chunks.push(chunk);
  });
  response.on("end", () => listener.answered({ ok: true, status, headers, body: Buffer.concat(chunks) }));
}

/** GraphQL over server-sent events, in the mode with a connection for each subscription. */
export const connect: Connect = (call, listener) => {
  const { target, maxBytes, keepAliveMs } = call;
  const headers = { ...headersOf(call), "content-type": "application/json", accept: "text/event-stream" };
  const send = target.origin.startsWith("https:") ? secureRequest : plainRequest;
  const request = send(target.origin, { ...target.tls, method: "POST", path: target.path, headers, agent: false });
  let response: IncomingMessage | undefined;
  // The gateway cannot send on this stream, so TCP does the pinging.
  request.setSocketKeepAlive(true, keepAliveMs);
  request.on("error", (error) => listener.ended({ kind: "lost", cause: causeOf(error) }));
  request.on("response", (arrived) => {
    response = arrived;
    const isStream = arrived.statusCode === 200 && /^text\/event-stream/i.test(arrived.headers["content-type"] ?? "");
    (isStream ? readEvents : readAnswer)(arrived, maxBytes, listener);
    arrived.on("close", () => listener.ended({ kind: "lost", cause: "the response ended before its last event" }));
  });
  // Node.js encodes headers together with a body of text, which would change their bytes above 127.
  request.end(Buffer.from(call.body));
  return {
    pause: () => response?.pause(),
    resume: () => response?.resume(),
    close() {
      request.destroy();
      listener.ended({ kind: "complete" });
    },
  };
};
