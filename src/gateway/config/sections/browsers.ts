import { z } from "zod";
import { duration } from "../../../config/duration.js";
import { normalOrigin } from "../../guards/browsers/origins.js";

const headerName = z
  .string()
  .regex(/^[\w!#$%&'+.^`|~-]+$/, "is not a valid header name")
  .toLowerCase();

/** A browser sends these for any page, with no preflight. */
const UNASKED =
  /^(accept(-.*)?|content-(type|language|length)|range|cookie|authorization|host|origin|referer|user-agent|connection|cache-control|pragma|priority|sec-.*)$/;

const origin = z.string().transform((written, context) => {
  const normal = normalOrigin(written);
  if (normal) return normal;
  const help =
    "Write a scheme, a host and any port, with no path: https://app.example.com, or https://*.example.com for its subdomains.";
  context.addIssue({ code: "custom", message: "is not an origin", params: { help } });
  return z.NEVER;
});

const cors = z
  .strictObject({
    origins: z
      .array(origin)
      .min(1)
      .describe("Such as `https://app.example.com`, `https://*.example.com` for its subdomains, or `*` for all."),
    credentials: z.boolean().default(false).describe("Whether their pages may send cookies."),
    headers: z
      .array(headerName)
      .optional()
      .describe("The headers that they may send, besides `content-type` and `csrf.required_headers`. By default, any."),
    expose_headers: z.array(headerName).prefault([]).describe("More response headers that they may read."),
    max_age: duration.prefault("10m").describe("How long a browser may remember a preflight."),
  })
  .refine(({ origins, credentials }) => !(credentials && origins.includes("*")), {
    path: ["credentials"],
    message: "cannot be true while origins has *, because any website could then act as your users",
    params: { help: "List the origins that may send cookies." },
  });

export const browserKeys = {
  cors: cors.optional().describe("Which other websites may call the gateway. By default, none."),
  csrf: z
    .strictObject({
      enabled: z.boolean().default(true).describe("Whether a request that needs no preflight is refused."),
      required_headers: z
        .array(
          headerName.refine((name) => !UNASKED.test(name), {
            message: "is a header that browsers send without a preflight, so it proves nothing",
            params: { help: "Name a header of your own, such as x-requested-with." },
          }),
        )
        .prefault(["x-apollo-operation-name", "apollo-require-preflight"])
        .describe("A request without a content type such as `application/json` needs one of these headers."),
    })
    .prefault({})
    .describe("Protection from cross-site request forgery."),
};
