import { succeed } from "../../../diagnostics/diagnostic.js";
import { listOf } from "../../../diagnostics/wording.js";
import type { OpenFeature } from "../../pipeline/feature.js";
import type { RequestContext } from "../../request-context.js";
import { Rejection } from "../../server/rejection.js";

/** What a page of any site can send without a preflight. */
const simpleMethods = new Set(["GET", "HEAD", "POST"]);
const simpleType = /^\s*(application\/x-www-form-urlencoded|multipart\/form-data|text\/plain)?\s*([;,]|$)/i;

function needsPreflight({ method, headers }: RequestContext, required: readonly string[]): boolean {
  const type = headers["content-type"] ?? "";
  if (type === "application/json" || !simpleType.test(type) || !simpleMethods.has(method)) return true;
  return required.some((name) => Object.hasOwn(headers, name) && headers[name] !== "");
}

/** Refuses what a browser would send for another site's page without asking first. */
export const openCsrf: OpenFeature = ({ config }) => {
  const required = config.csrf.required_headers;
  const otherwise = required.length > 0 ? `, or a value for ${listOf(required, "or")}` : "";
  const message = `This request could be a cross-site request forgery (CSRF). Send content-type: application/json${otherwise}.`;
  const forgeable = new Rejection(400, "CSRF_ERROR", message);
  return succeed({ admit: (context) => (needsPreflight(context, required) ? undefined : forgeable) });
};
