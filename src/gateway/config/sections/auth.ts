import { z } from "zod";
import { duration, positiveDuration } from "../../../config/duration.js";
import { requestHeaders } from "../../../config/headers.js";
import { httpUrl } from "../../../config/http-url.js";
import { listOf } from "../../../diagnostics/wording.js";
import type { GatewayConfig } from "../schema.js";

export const secretAlgorithms = ["HS256", "HS384", "HS512"] as const;
export const rsaAlgorithms = ["RS256", "RS384", "RS512", "PS256", "PS384", "PS512"] as const;
export const publicKeyAlgorithms = [...rsaAlgorithms, "ES256", "ES384", "ES512", "EdDSA", "Ed25519"] as const;

const text = z.string().min(1);
const oneOrMore = <Item extends z.ZodType>(item: Item) => z.union([item, z.array(item).min(1)]);
const headerName = requestHeaders.keyType;
const claimHeaderName = headerName.refine(
  (name) => !/^(host|accept|te|trailer|content-.*|proxy-.*)$/i.test(name),
  "is a header that describes the request itself",
);

function exactlyOneOf<Key extends string>(...keys: Key[]) {
  return (value: Partial<Record<Key, unknown>>, context: z.RefinementCtx): void => {
    const given = keys.filter((key) => value[key] !== undefined);
    if (given.length === 1) return;
    const absence = given.length === 0;
    context.addIssue({
      code: "custom",
      message: absence ? `needs ${listOf(keys, "or")}` : `has ${listOf(given)}, and takes only one`,
      params: { absence, help: absence ? "Add one of them." : "Keep one of them." },
    });
  };
}

const jwt = z
  .strictObject({
    secret: text.optional().describe("The secret that tokens are signed with. Its UTF-8 bytes are the key."),
    public_key: text.optional().describe("A public key or certificate: PEM text, or its path from this file."),
    jwks_url: httpUrl.optional().describe("Where the issuer publishes its keys."),
    jwks_refresh: positiveDuration.prefault("5m").describe("How often the keys are fetched again."),
    jwks_cooldown: positiveDuration
      .prefault("2s")
      .describe("The least time between two fetches that tokens with unknown keys cause."),
    jwks_timeout: positiveDuration.prefault("5s").describe("The time for one fetch of the keys."),
    algorithms: z
      .array(z.enum([...secretAlgorithms, ...publicKeyAlgorithms]))
      .min(1)
      .optional()
      .describe("The algorithms that are accepted. By default, all that fit the key."),
    issuer: oneOrMore(text).optional().describe("What `iss` must be, or a list of what it may be."),
    audience: oneOrMore(text).optional().describe("What `aud` must name, or a list of which it must name one."),
    header: headerName.default("authorization").describe("The header that carries the token."),
    cookie: z
      .string()
      .regex(/^[^\s;=]+$/, "is not a valid cookie name")
      .optional()
      .describe("The cookie that carries the token when the header is absent."),
    clock_tolerance: duration.prefault("0s").describe("The leeway for `exp` and `nbf`."),
  })
  .superRefine(exactlyOneOf("secret", "public_key", "jwks_url"));

const claimValue = z.union([z.string(), z.number(), z.boolean()]);

const claimRule = z
  .strictObject({
    claim: text.describe("The claim's name, or a path with dots."),
    equals: claimValue.optional().describe("The claim is this value."),
    includes: claimValue.optional().describe("The claim is this value, or a list that holds it."),
    one_of: z
      .array(claimValue)
      .min(1)
      .optional()
      .describe("The claim is one of these values, or a list that holds one."),
  })
  .superRefine(exactlyOneOf("equals", "includes", "one_of"));

const rootField = z
  .string()
  .regex(/^(Query|Mutation|Subscription)\.[A-Z_a-z]\w*$/, "must be a root field with its type, such as Mutation.login");

const auth = z.strictObject({
  jwt: jwt.optional().describe("Verifies a client's token, with one of `secret`, `public_key` and `jwks_url`."),
  require: z.boolean().default(false).describe("Whether anonymous clients are shut out."),
  public_fields: z
    .array(rootField)
    .default([])
    .describe("The root fields that anonymous clients may use in spite of `require`, such as `Mutation.login`."),
  claim_headers: z
    .record(claimHeaderName, text.describe("The claim that this header carries: its name, or a path with dots."))
    .prefault({})
    .describe("Headers that give subgraphs one claim each."),
  claims_header: claimHeaderName.optional().describe("A header that gives subgraphs all the claims, as JSON."),
  scopes_claim: text.default("scope").describe("The claim that holds the scopes for `@requiresScopes`."),
  policies: z
    .record(z.string(), oneOrMore(claimRule).describe("A rule, or a list of rules that must all hold."))
    .prefault({})
    .describe("The rules for `@policy`, by name."),
});

function refuseRepeatedHeaders({ claim_headers, claims_header }: z.output<typeof auth>, context: z.RefinementCtx) {
  const seen = new Set(claims_header ? [claims_header.toLowerCase()] : []);
  for (const name of Object.keys(claim_headers)) {
    if (seen.has(name.toLowerCase())) {
      const params = { help: "Give each claim a header of its own. Case does not tell two names apart." };
      context.addIssue({ code: "custom", path: ["claim_headers", name], message: "is named twice", params });
    }
    seen.add(name.toLowerCase());
  }
}

export const authKeys = { auth: auth.superRefine(refuseRepeatedHeaders).prefault({}).describe("Who is asking.") };

export type JwtSettings = z.output<typeof jwt>;
export type ClaimRule = z.output<typeof claimRule>;

export const hasClaimHeaders = ({ auth }: GatewayConfig): boolean =>
  auth.claims_header !== undefined || Object.keys(auth.claim_headers).length > 0;
