import { succeed } from "../../../diagnostics/diagnostic.js";
import { listOf } from "../../../diagnostics/wording.js";
import type { OpenFeature } from "../../pipeline/feature.js";
import type { RequestContext } from "../../request-context.js";
import { Rejection } from "../../server/rejection.js";
import { isOwnOrigin, type OriginTest, originTestOf } from "./origins.js";

/** What a page of any site can send without a preflight. */
const simpleMethods = new Set(["GET", "HEAD", "POST"]);
const simpleType = /^\s*(application\/x-www-form-urlencoded|multipart\/form-data|text\/plain)?\s*([;,]|$)/i;

function needsPreflight({ method, headers }: RequestContext, required: readonly string[]): boolean {
  const type = headers["content-type"] ?? "";
  if (type === "application/json" || !simpleType.test(type) || !simpleMethods.has(method)) return true;
  return required.some((name) => Object.hasOwn(headers, name) && headers[name] !== "");
}

/** An `EventSource` can set no header, so it is judged by where it comes from. As a GET, it cannot mutate. */
function isTrustedEventSource({ method, headers }: RequestContext, isAllowed: OriginTest): boolean {
  if (method !== "GET" || headers.accept !== "text/event-stream") return false;
  if (headers.origin === undefined) return headers["sec-fetch-site"] !== "cross-site";
  return isOwnOrigin(headers) || isAllowed(headers.origin);
}

/** A WebSocket's origin is judged as it connects, and a route's safe methods run only queries. */
const isExempt = ({ way, method }: RequestContext) =>
  way === "websocket" || (way === "route" && (method === "GET" || method === "HEAD"));

/** A route's POST may have no body, and so no content type. A browser always says where a POST comes from. */
function isOwnRouteCall({ way, headers }: RequestContext): boolean {
  if (way !== "route") return false;
  return headers.origin === undefined ? headers["sec-fetch-site"] === undefined : isOwnOrigin(headers);
}

/** Refuses what a browser would send for another site's page without asking first. */
export const openCsrf: OpenFeature = ({ config }) => {
  const required = config.csrf.required_headers;
  const otherwise = required.length > 0 ? `, or a value for ${listOf(required, "or")}` : "";
  const message = `This request could be a cross-site request forgery (CSRF). Send content-type: application/json${otherwise}.`;
  const forgeable = new Rejection(400, "CSRF_ERROR", message);
  const isAllowed = originTestOf(config.cors?.origins);
  const passes = (context: RequestContext) =>
    needsPreflight(context, required) ||
    isExempt(context) ||
    isOwnRouteCall(context) ||
    isTrustedEventSource(context, isAllowed);
  return succeed({ admit: (context) => (passes(context) ? undefined : forgeable) });
};
