import type { CodeTable } from "./code-info.js";

export const streamCodes = {
  SUBSCRIPTION_GATEWAY_DRAINING: {
    meaning: "The gateway is shutting down, and has ended or refused a subscription.",
    fix: "Reconnect and subscribe again. Events in between are not replayed.",
  },
  STREAM_LIMIT_REACHED: {
    meaning: "A process or a connection has as many subscriptions or WebSockets open as `limits` allows.",
    fix: "End subscriptions that are no longer needed, add gateways, or raise the key that the message names.",
  },
  STREAM_CLIENT_TOO_SLOW: {
    meaning: "A client stayed more than `limits.max_buffered_bytes` behind its stream, so its connection was reset.",
    fix: "Have the client select less or read faster, or raise the limit.",
  },
} satisfies CodeTable;
