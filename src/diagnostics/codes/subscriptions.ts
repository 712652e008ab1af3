import type { CodeTable } from "./code-info.js";

export const subscriptionCodes = {
  SUBSCRIPTION_INTERRUPTED: {
    meaning: "A subscription has ended because the gateway lost its connection to the subgraph, or had to close it.",
    fix: "Reconnect and subscribe again. Events in between are not repeated. The gateway's log has the cause.",
  },
  SUBSCRIPTION_EVENT_TOO_LARGE: {
    meaning: "A subscription has ended because its subgraph sent an event larger than `max_response_bytes`.",
    fix: "Select fewer fields, or raise `max_response_bytes` for that subgraph.",
  },
  SUBSCRIPTION_NO_LONGER_VALID: {
    meaning: "A subscription has ended because a new version of the supergraph went live, which cannot run it.",
    fix: "Change the operation to fit the new schema. `graphweld check --operations` finds this before a release.",
  },
  SUBSCRIPTION_NO_LONGER_ALLOWED: {
    meaning:
      "A subscription has ended because a new version of the supergraph went live, which denies it to this client.",
    fix: "Subscribe with a token that has the rights, or with an operation that is within the limits.",
  },
} satisfies CodeTable;
