import type { IncomingHttpHeaders } from "node:http";
import { isOwnOrigin } from "../../guards/browsers/origins.js";
import { isJsonObject, type JsonObject } from "../../json.js";
import type { Pipeline } from "../../pipeline/pipeline.js";

const ofHandshake = /^(connection|upgrade|sec-websocket-.*)$/;
const ambient = /^(cookie|authorization)$/;
/** What Node.js would take as a header of a request. */
const headerValue = /^[ -~]{1,16384}$/;

/** The headers that a connection's operations have. Undefined when its page may not connect. */
export function headersOfHandshake(headers: IncomingHttpHeaders, pipeline: Pipeline): IncomingHttpHeaders | undefined {
  const { origin } = headers;
  const trust = origin === undefined || isOwnOrigin(headers) ? "credentials" : pipeline.trustIn(origin);
  if (!trust) return undefined;
  // A browser sends its cookies with any site's WebSocket, and lets the site read the answers whatever CORS says.
  const isKept = (name: string) => !ofHandshake.test(name) && (trust === "credentials" || !ambient.test(name));
  return Object.fromEntries(Object.entries(headers).filter(([name]) => isKept(name)));
}

function valueIn(fields: unknown, wanted: string): unknown {
  if (!isJsonObject(fields)) return undefined;
  return Object.entries(fields).find(([name, value]) => value && name.toLowerCase() === wanted)?.[1];
}

/** The one header that `connection_init` may set. Undefined when its value is not fit for a header. */
export function headerOfInit(payload: JsonObject | undefined, name: string): IncomingHttpHeaders | undefined {
  const named = (wanted: string) => valueIn(payload, wanted) ?? valueIn(payload?.headers, wanted);
  const header = named(name) ?? named("authorization");
  const value = header ?? valueIn(payload, "token");
  if (value === undefined) return {};
  if (typeof value !== "string" || !headerValue.test(value)) return undefined;
  const needsScheme = header === undefined && name === "authorization" && !/^bearer /i.test(value);
  return { [name]: needsScheme ? `Bearer ${value}` : value };
}
