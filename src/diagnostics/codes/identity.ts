import type { CodeTable } from "./code-info.js";

export const identityCodes = {
  UNAUTHENTICATED: {
    meaning: "The request's token is not valid, or it has none and `auth.require` is on. The status is 401.",
    fix: "Send a current token. To open a root field to anonymous clients, list it in `auth.public_fields`.",
  },
  JWKS_UNAVAILABLE: {
    meaning:
      "The keys at `auth.jwt.jwks_url` could not be fetched. The last good keys stay in use. While there are none, a request with a token gets 503.",
    fix: "Correct the address, or bring its server back. The gateway keeps trying.",
  },
  JWT_KEY_INVALID: {
    meaning: "The key in `auth.jwt` cannot verify tokens, or does not fit one of `auth.jwt.algorithms`.",
    fix: "Give a shared secret as `secret`, and one RSA, EC or Ed25519 key in PEM as `public_key`.",
    cannotRun: true,
  },
  JWT_SECRET_SHORT: {
    meaning: "`auth.jwt.secret` has fewer than 32 bytes. Whoever holds one token can try to guess it offline.",
    fix: "Use a random secret, such as the output of `openssl rand -base64 32`.",
  },
} satisfies CodeTable;
