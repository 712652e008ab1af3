import type { Socket } from "node:net";
import { type ResultStream, StreamEnd } from "../../engine/stream.js";
import type { RequestContext } from "../../request-context.js";
import type { Log } from "../../telemetry/log.js";
import type { Service } from "../graphql-route.js";
import { Rejection } from "../rejection.js";
import { whenExpired } from "./expiry.js";

const expired = new StreamEnd("UNAUTHENTICATED", "The token has expired. Reconnect with a new one.");
const draining = new StreamEnd("SUBSCRIPTION_GATEWAY_DRAINING", "The gateway is shutting down. Reconnect.");
const failed = new StreamEnd("INTERNAL_ERROR", "The gateway failed. Its log has the cause.");

export const drainingRefusal = new Rejection(503, draining.code, draining.message, ["retry-after", "1"]);

/** As the JSON of a response's `errors`. */
export const errorsOf = ({ code, message, errors }: StreamEnd): string =>
  errors ?? JSON.stringify([{ message, extensions: { code } }]);

/** Writes one part. A promise holds back the next. */
type Send = (part: string | Buffer) => Promise<void> | undefined;

/** The streams of one process, whatever their transport: it counts them, and ends those that may not go on. */
export class OpenStreams {
  readonly #log: Log;
  readonly #subscriptions = new Set<(end: StreamEnd) => void>();
  #isDraining = false;

  constructor(log: Log) {
    this.#log = log;
  }

  /** Why there is no room for this stream, if so. */
  refusalOf({ kind }: ResultStream, { limits }: Service): Rejection | undefined {
    if (kind !== "subscription") return undefined;
    if (this.#isDraining) return drainingRefusal;
    if (this.#subscriptions.size < limits.maxSubscriptions) return undefined;
    const message = `The gateway has ${limits.maxSubscriptions} subscriptions open (limits.max_subscriptions). Try again shortly.`;
    return new Rejection(503, "STREAM_LIMIT_REACHED", message, ["retry-after", "1"]);
  }

  /** Sends each part, and resolves with why the stream was cut short, if it was and its client is still there. */
  carry(stream: ResultStream, context: RequestContext, service: Service, send: Send): Promise<StreamEnd | undefined> {
    const { cancellation, requestId } = context;
    return new Promise((resolve) => {
      const end = (reason?: StreamEnd) => {
        stopWaiting();
        this.#subscriptions.delete(end);
        resolve(reason);
        cancellation.cancel();
      };
      const stopWaiting = whenExpired(context.claims, () => end(expired));
      if (stream.kind === "subscription") {
        this.#subscriptions.add(end);
        service.pipeline.subscribed(context);
      }
      if (cancellation.cancelled) return end();
      cancellation.onCancel(end);

      async function pump(): Promise<undefined> {
        for await (const part of stream.parts) {
          if (cancellation.cancelled) return;
          await send(part);
        }
      }
      pump().then(end, (error: unknown) => {
        if (error instanceof StreamEnd) return end(error);
        if (cancellation.cancelled) return;
        this.#log.error({ code: failed.code, err: error, requestId }, "A stream failed inside the gateway.");
        end(failed);
      });
    });
  }

  /** A plain close would leave the unsent bytes with the kernel. */
  cutOff(socket: Socket): void {
    const fields = { code: "STREAM_CLIENT_TOO_SLOW", address: socket.remoteAddress };
    this.#log.warn(fields, "A client that fell behind its stream was cut off (limits.max_buffered_bytes).");
    socket.resetAndDestroy();
  }

  /** Ends every subscription, and refuses new ones. */
  drain(): void {
    this.#isDraining = true;
    for (const end of this.#subscriptions) end(draining);
  }
}
