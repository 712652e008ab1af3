import type { Answer } from "../engine/engine.js";
import type { ResultStream } from "../engine/stream.js";
import { JSON_TYPE, type ResponseType } from "./media-types.js";
import type { Rejection } from "./rejection.js";
import type { Framing } from "./streams/framings.js";

/** What a route answers. Routes are functions from a request to this, and the server alone writes. */
export interface Reply {
  readonly status: number;
  readonly type: string;
  readonly body: string | Buffer;
  /** The version that answered, when that may not be the live one. */
  readonly version?: string | undefined;
  /** Names and values, in turn. */
  readonly headers?: readonly string[] | undefined;
  /** While the status is 200, this sets out the stream, or else the body as its only part. */
  readonly framing?: Framing | undefined;
  readonly stream?: ResultStream | undefined;
}

export function rejected({ status, body, headers }: Rejection, type: ResponseType = JSON_TYPE): Reply {
  return { status, type, body, headers };
}

export function replyOf({ kind, body, status, headers, stream }: Answer, type: ResponseType, version?: string): Reply {
  // Under the older media type, a client cannot tell a GraphQL error from a proxy's unless the status is 200.
  return {
    status: status ?? (kind !== "request-error" || type === JSON_TYPE ? 200 : 400),
    type,
    // Hooks that read a body get JSON, though they see no part of a stream.
    body: stream ? "{}" : body,
    version,
    headers,
    stream,
  };
}

/** For a feature's `respond`. Names and values, in turn. */
export function withHeaders(reply: Reply, headers: readonly string[]): Reply {
  return { ...reply, headers: reply.headers ? [...reply.headers, ...headers] : headers };
}
