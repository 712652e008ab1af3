import { succeed } from "../../../diagnostics/diagnostic.js";
import { methodsOf } from "../../config/sections/routes.js";
import type { Answer } from "../../engine/engine.js";
import type { OpenFeature } from "../../pipeline/feature.js";
import type { RequestContext } from "../../request-context.js";
import { JSON_TYPE } from "../../server/media-types.js";
import { foreignOrigin } from "../../server/refusals.js";
import { type Reply, replyOf, withHeaders } from "../../server/reply.js";
import { originTestOf } from "./origins.js";

const OWN_HEADERS = ["x-request-id", "x-supergraph-version", "retry-after"];

const isPreflight = ({ method, headers }: RequestContext) =>
  method === "OPTIONS" && headers.origin !== undefined && headers["access-control-request-method"] !== undefined;

/** Tells browsers which other sites' pages may call the gateway and read its answers. */
export const openCors: OpenFeature = ({ config: { cors, csrf, routes } }) => {
  if (!cors) return succeed({});
  const isAllowed = originTestOf(cors.origins);
  const isPublic = cors.origins.includes("*");
  const listed = cors.headers && [...new Set(["content-type", ...csrf.required_headers, ...cors.headers])].join(", ");
  const credentials = cors.credentials ? ["access-control-allow-credentials", "true"] : [];
  const trust = cors.credentials && !isPublic ? "credentials" : "anonymous";
  const exposed = ["access-control-expose-headers", [...new Set([...OWN_HEADERS, ...cors.expose_headers])].join(", ")];
  const maxAge = `${Math.floor(cors.max_age / 1000)}`;

  function preflight({ headers: asked, way }: RequestContext): Answer {
    if (!isAllowed(asked.origin)) return foreignOrigin;
    const methods = way === "route" ? methodsOf(routes).join(", ") : "GET, POST";
    const headers = ["access-control-allow-methods", methods, "access-control-max-age", maxAge];
    const allowed = listed ?? asked["access-control-request-headers"];
    if (allowed) headers.push("access-control-allow-headers", allowed);
    if (!listed) headers.push("vary", "access-control-request-headers");
    return { kind: "handled", status: 204, body: "", headers };
  }

  function headersFor(origin: string | undefined): string[] {
    // With `*` every answer is the same, even without an Origin, so a cache can hand it to anyone.
    if (isPublic) return ["access-control-allow-origin", "*", ...exposed];
    if (origin === undefined || !isAllowed(origin)) return ["vary", "origin"];
    return ["vary", "origin", "access-control-allow-origin", origin, ...credentials, ...exposed];
  }

  const respond = (reply: Reply, { headers }: RequestContext) => withHeaders(reply, headersFor(headers.origin));

  return succeed({
    // After a failed preflight, a page would never see the 503 that tells it to try again.
    turnAway: (reply, context) =>
      respond(isPreflight(context) ? replyOf(preflight(context), JSON_TYPE) : reply, context),
    admit: (context) => (isPreflight(context) ? preflight(context) : undefined),
    trustIn: (origin) => (isAllowed(origin) ? trust : undefined),
    respond,
  });
};
