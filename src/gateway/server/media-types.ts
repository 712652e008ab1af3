import type { AcceptedStreams } from "../engine/stream.js";
import { eventStream, type Framing, multipartDefer, multipartSubscription } from "./streams/framings.js";

export const JSON_TYPE = "application/json; charset=utf-8";
const GRAPHQL_RESPONSE_TYPE = "application/graphql-response+json; charset=utf-8";

export type ResponseType = typeof JSON_TYPE | typeof GRAPHQL_RESPONSE_TYPE;

interface MediaRange {
  readonly type: string;
  readonly quality: number;
  readonly isUtf8: boolean;
  readonly parameters: readonly string[];
}

function parseRange(text: string): MediaRange {
  const [type = "", ...parameters] = text.toLowerCase().replace(/[\s"]/g, "").split(";");
  const parameter = (name: string) => parameters.find((pair) => pair.startsWith(`${name}=`))?.slice(name.length + 1);
  return {
    type,
    parameters,
    quality: Number(parameter("q") ?? 1),
    isUtf8: /^utf-?8$/.test(parameter("charset") ?? "utf-8"),
  };
}

function wholeTypeOf(ranges: readonly MediaRange[]): ResponseType | undefined {
  const qualityOf = (type: string) => ranges.find((range) => range.type === type)?.quality;
  // A wildcard means the older type: a client that knows the newer one names it.
  const json = qualityOf("application/json") ?? qualityOf("application/*") ?? qualityOf("*/*") ?? 0;
  const graphql = qualityOf("application/graphql-response+json") ?? 0;
  if (graphql > 0 && graphql >= json) return GRAPHQL_RESPONSE_TYPE;
  return json > 0 ? JSON_TYPE : undefined;
}

/** How each kind of answer can be sent to a client. */
export interface Accepted {
  /** Undefined when the client accepts no answer that the gateway has. */
  readonly type: ResponseType | undefined;
  /** Undefined when it accepts no stream. */
  readonly streams?: AcceptedStreams | undefined;
  /** `whole` is for a client that takes even a single result only as a stream. */
  readonly framings?: Readonly<Record<keyof AcceptedStreams | "whole", Framing | undefined>>;
}

function negotiate(accept: string): Accepted {
  const ranges = accept
    .split(",")
    .map(parseRange)
    .filter(({ isUtf8 }) => isUtf8);
  const type = wholeTypeOf(ranges);
  const wanted = ranges.filter(({ quality }) => quality > 0);
  const specs = wanted
    .filter((range) => range.type === "multipart/mixed")
    .flatMap(({ parameters }) => {
      const named = parameters.filter((pair) => pair.includes("spec="));
      return named.length > 0 ? named : ["deferspec=20220824"];
    });
  const events = wanted.some((range) => range.type === "text/event-stream") ? eventStream : undefined;
  const subscription = specs.includes("subscriptionspec=1.0") ? multipartSubscription : events;
  const defer = specs.includes("deferspec=20220824") ? multipartDefer : undefined;
  if (!subscription && !defer) return { type };
  return {
    type: type ?? JSON_TYPE,
    streams: { subscription: subscription !== undefined, defer: defer !== undefined },
    framings: { subscription, defer, whole: type ? undefined : events },
  };
}

/** Clients send a handful of distinct values, over and over. */
const negotiated = new Map<string, Accepted>();
const MAX_NEGOTIATED = 100;

export function acceptedBy(header: string | undefined): Accepted {
  const accept = header || "*/*";
  const known = negotiated.get(accept);
  if (known) return known;
  const accepted = negotiate(accept);
  if (negotiated.size === MAX_NEGOTIATED) negotiated.clear();
  negotiated.set(accept, accepted);
  return accepted;
}

export const isMultipartForm = (contentType = ""): boolean => /^multipart\/form-data\s*(;|$)/i.test(contentType);

export function isUtf8Json(contentType: string | undefined): boolean {
  if (contentType === "application/json" || contentType === JSON_TYPE) return true;
  const { type, isUtf8 } = parseRange(contentType ?? "");
  return type === "application/json" && isUtf8;
}
