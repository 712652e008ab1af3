import type { CodeTable } from "./code-info.js";

export const authorizationCodes = {
  UNAUTHORIZED_FIELD_OR_TYPE: {
    meaning:
      "The client lacks what `@authenticated`, `@requiresScopes` or `@policy` asks for. The field is null, and was not fetched.",
    fix: "Send a token that has the right, or leave the field out.",
  },
  POLICY_UNDEFINED: {
    meaning: "A `@policy` names a policy that the gateway has no rule for, so `serve` refuses the artifact.",
    fix: "Add the rule under `auth.policies` or in a plugin, and restart the gateways before the artifact is released.",
  },
  AUTHENTICATION_MISSING: {
    meaning: "The supergraph has protected fields, and the gateway treats every client as anonymous.",
    fix: "Set `auth.jwt` in gateway.yaml, or give claims from a plugin.",
  },
} satisfies CodeTable;
