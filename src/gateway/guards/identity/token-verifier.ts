import { decodeProtectedHeader, errors, type JWSHeaderParameters, type JWTVerifyOptions, jwtVerify } from "jose";
import { LRUCache } from "lru-cache";
import type { JwtSettings } from "../../config/sections/auth.js";
import { exactDigitsOf, parseExact } from "../../exact-json.js";
import type { JsonObject } from "../../json.js";
import type { Soon } from "../../pipeline/feature.js";
import { Rejection } from "../../server/rejection.js";
import type { KeySet, KeySource } from "./keys.js";

const CACHE_BYTES = 16 * 1024 * 1024;
const ENTRY_OVERHEAD_BYTES = 200;

export function badToken(message: string): Rejection {
  const challenge = `Bearer error="invalid_token", error_description="${message}"`;
  return new Rejection(401, "UNAUTHENTICATED", message, ["www-authenticate", challenge]);
}

const malformed = badToken("The token is not a signed JWT.");
const wrongAlgorithm = badToken("The token's algorithm is not accepted.");
const unknownKey = badToken("The token is signed with an unknown key.");
const wrongSignature = badToken("The token's signature is not valid.");
const expired = badToken("The token has expired.");
const noKeys = new Rejection(503, "JWKS_UNAVAILABLE", "Tokens cannot be checked at the moment.", ["retry-after", "5"]);

function rejectionOf(error: unknown): Rejection {
  if (error instanceof errors.JWTExpired) return expired;
  if (!(error instanceof errors.JWTClaimValidationFailed)) return malformed;
  const isEarly = error.claim === "nbf" && error.reason === "check_failed";
  return badToken(isEarly ? "The token is not valid yet." : `The token's ${error.claim} claim is not accepted.`);
}

function headerOf(token: string): JWSHeaderParameters | undefined {
  try {
    return decodeProtectedHeader(token);
  } catch {
    return undefined;
  }
}

/** The payload, with a number that a double cannot hold as text. Rounded, one user's id would become another's. */
function claimsJsonOf(token: string): string {
  const payload = new TextDecoder().decode(Buffer.from(token.split(".")[1] ?? "", "base64url"));
  return JSON.stringify(parseExact(payload), (_name, value: unknown) => exactDigitsOf(value) ?? value);
}

interface Verified {
  /** Each request parses its own copy, so that what a plugin adds to one reaches no other. */
  readonly claimsJson: string;
  readonly keys: KeySet;
  /** In seconds since 1970, with the tolerance. */
  readonly from: number;
  readonly until: number;
}

/** Turns a token into its claims. It answers at once for one that it has seen, while its time and its keys hold. */
export class TokenVerifier {
  readonly #source: KeySource;
  readonly #options: JWTVerifyOptions & { algorithms: string[]; clockTolerance: number };
  readonly #verified = new LRUCache<string, Verified>({
    maxSize: CACHE_BYTES,
    sizeCalculation: ({ claimsJson }, token) => token.length + claimsJson.length + ENTRY_OVERHEAD_BYTES,
  });

  constructor(source: KeySource, { algorithms, issuer, audience, clock_tolerance }: JwtSettings) {
    this.#source = source;
    this.#options = {
      algorithms: [...(algorithms ?? source.algorithms)],
      clockTolerance: clock_tolerance / 1000,
      ...(issuer && { issuer }),
      ...(audience && { audience }),
    };
  }

  verify(token: string): Soon<JsonObject | Rejection> {
    const known = this.#verified.get(token);
    const now = Math.floor(Date.now() / 1000);
    if (known && known.keys === this.#source.current && known.from <= now && now < known.until) {
      return JSON.parse(known.claimsJson);
    }
    return this.#verifyAfresh(token);
  }

  async #verifyAfresh(token: string): Promise<JsonObject | Rejection> {
    const header = headerOf(token);
    if (!header) return malformed;
    if (!this.#options.algorithms.includes(header.alg ?? "")) return wrongAlgorithm;

    const keys = this.#source.current;
    let result = await this.#verifyWith(keys, token, header);
    // Without a key id, a wrong signature is the only sign of a new key.
    if (result === noKeys || result === unknownKey || (result === wrongSignature && header.kid === undefined)) {
      if (this.#source.current === keys) await this.#source.refresh?.();
      if (this.#source.current !== keys) result = await this.#verifyWith(this.#source.current, token, header);
    }
    if (result instanceof Rejection) return result;
    // A slice of a header would keep all of that header alive, and so exceed the cache's size.
    this.#verified.set(Buffer.from(token).toString(), result);
    return JSON.parse(result.claimsJson);
  }

  async #verifyWith(keys: KeySet | undefined, token: string, header: JWSHeaderParameters) {
    if (!keys) return noKeys;
    const candidates = await keys(header);
    for (const key of candidates) {
      try {
        const { nbf = -Infinity, exp = Infinity } = (await jwtVerify(token, key, this.#options)).payload;
        const { clockTolerance } = this.#options;
        return { claimsJson: claimsJsonOf(token), keys, from: nbf - clockTolerance, until: exp + clockTolerance };
      } catch (error) {
        if (!(error instanceof errors.JWSSignatureVerificationFailed)) return rejectionOf(error);
      }
    }
    return candidates.length > 0 ? wrongSignature : unknownKey;
  }
}
