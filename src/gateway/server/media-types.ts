export const JSON_TYPE = "application/json; charset=utf-8";
export const GRAPHQL_RESPONSE_TYPE = "application/graphql-response+json; charset=utf-8";

export type ResponseType = typeof JSON_TYPE | typeof GRAPHQL_RESPONSE_TYPE;

interface MediaRange {
  readonly type: string;
  readonly quality: number;
  readonly isUtf8: boolean;
}

function parseRange(text: string): MediaRange {
  const [type = "", ...parameters] = text.toLowerCase().replace(/[\s"]/g, "").split(";");
  const parameter = (name: string) => parameters.find((pair) => pair.startsWith(`${name}=`))?.slice(name.length + 1);
  return { type, quality: Number(parameter("q") ?? 1), isUtf8: /^utf-?8$/.test(parameter("charset") ?? "utf-8") };
}

function negotiate(accept: string): ResponseType | undefined {
  const ranges = accept
    .split(",")
    .map(parseRange)
    .filter(({ isUtf8 }) => isUtf8);
  const qualityOf = (type: string) => ranges.find((range) => range.type === type)?.quality;
  // A wildcard means the older type: a client that knows the newer one names it.
  const json = qualityOf("application/json") ?? qualityOf("application/*") ?? qualityOf("*/*") ?? 0;
  const graphql = qualityOf("application/graphql-response+json") ?? 0;
  if (graphql > 0 && graphql >= json) return GRAPHQL_RESPONSE_TYPE;
  return json > 0 ? JSON_TYPE : undefined;
}

/** Clients send a handful of distinct values, over and over. */
const negotiated = new Map<string, ResponseType>();
const MAX_NEGOTIATED = 100;

/** The type to answer in, or undefined when the client accepts neither. */
export function responseTypeFor(accept: string | undefined): ResponseType | undefined {
  if (!accept) return JSON_TYPE;
  const known = negotiated.get(accept);
  if (known) return known;
  const type = negotiate(accept);
  if (negotiated.size === MAX_NEGOTIATED) negotiated.clear();
  if (type) negotiated.set(accept, type);
  return type;
}

export function isUtf8Json(contentType: string | undefined): boolean {
  if (contentType === "application/json" || contentType === JSON_TYPE) return true;
  const { type, isUtf8 } = parseRange(contentType ?? "");
  return type === "application/json" && isUtf8;
}
