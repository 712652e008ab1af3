import { succeed } from "../../../diagnostics/diagnostic.js";
import type { JsonObject } from "../../json.js";
import type { OpenFeature } from "../../pipeline/feature.js";
import { dashed } from "../../subgraphs/headers/names.js";
import { claimAt } from "./claims.js";

/** JSON in printable ASCII. It has no percent sign either, so that percent-decoding leaves it as it is. */
function asciiJson(value: unknown): string {
  return JSON.stringify(value).replace(
    /[^ -$&-~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

function headerValueOf(claim: unknown): string | undefined {
  if (claim === undefined || claim === null) return undefined;
  if (typeof claim !== "string") return asciiJson(claim);
  // Half of a surrogate pair has no UTF-8 form, and a stand-in would give two users one name.
  if (/\p{Surrogate}/u.test(claim)) return undefined;
  // HTTP drops the spaces around a value.
  return claim.replace(/[^ -$&-~]+|^ | $/g, encodeURIComponent);
}

/** CGI, PHP and WSGI servers read `x_user_id` and `x-user-id` as one header. */
const spellingOf = (name: string) => dashed(name.toLowerCase());

export const openClaimHeaders: OpenFeature = ({ config: { auth } }) => {
  const writers = new Map<string, (claims: JsonObject) => string | undefined>();
  for (const [name, path] of Object.entries(auth.claim_headers)) {
    writers.set(name.toLowerCase(), (claims) => headerValueOf(claimAt(claims, path)));
  }
  if (auth.claims_header) writers.set(auth.claims_header.toLowerCase(), asciiJson);
  const reserved = new Set([...writers.keys()].map(spellingOf));

  return succeed({
    cacheKey: ({ claims }) =>
      JSON.stringify([...writers].map(([name, write]) => (claims ? [name, write(claims)] : name))),
    intercept(_endpoint, request, send) {
      const { headers, context } = request;
      for (const name of headers.keys()) if (reserved.has(spellingOf(name))) headers.delete(name);
      if (!context.claims) return send(request);
      for (const [name, write] of writers) {
        const value = write(context.claims);
        if (value !== undefined) headers.set(name, value);
      }
      return send(request);
    },
  });
};
