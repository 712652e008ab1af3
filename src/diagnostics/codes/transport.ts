import type { CodeTable } from "./code-info.js";

export const transportCodes = {
  SUBGRAPH_TLS_INVALID: {
    meaning: "A certificate or key under `tls` in gateway.yaml cannot be used. An expired certificate is a warning.",
    fix: "Give PEM files or PEM text, and give `cert` together with its own unencrypted `key`.",
    cannotRun: true,
  },
  SUBGRAPH_TLS_UNUSED: {
    meaning: "A subgraph has `tls` settings of its own, but a URL that starts with http://, so nothing is encrypted.",
    fix: "Use an https:// URL, or remove the settings.",
  },
  SUBGRAPH_DISCOVERY_FAILED: {
    meaning: "DNS did not answer for a subgraph, or gave no address. The last addresses that it gave stay in use.",
    fix: "Read the log line's `cause`, and check the name and the servers under `discovery`.",
  },
  SUBGRAPH_TARGET_SET_ASIDE: {
    meaning: "One of a subgraph's URLs or addresses failed. The others take its requests until it answers again.",
    fix: "Look at the server that the log line's `url` names. It is tried again after `set_aside_for`.",
  },
  SUBREQUEST_CIRCUIT_OPEN: {
    meaning: "Too many of a subgraph's latest requests failed, so its circuit breaker refuses requests unsent.",
    fix: "Find the cause in the log lines before the breaker opened. It closes by itself once the subgraph answers.",
  },
} satisfies CodeTable;
