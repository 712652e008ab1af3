import { messageOf, systemCodeOf } from "../../diagnostics/problem.js";

/** Why a subgraph gave no schema, and what to do about it. */
export interface FetchFault {
  readonly code: "SUBGRAPH_UNREACHABLE" | "SUBGRAPH_INTROSPECTION_FAILED";
  readonly cause: string;
  readonly help: string;
}

const networkFaults: readonly (readonly [codes: RegExp, cause: string, help: string])[] = [
  [/^ECONNREFUSED$/, "the connection was refused", "Start the subgraph, or correct the host and port."],
  [/^(ENOTFOUND|EAI_)/, "DNS does not know its host name", "Correct the host name, or join the network that has it."],
  [/^E(HOST|NET)UNREACH$/, "there is no route to its host", "Check the address, and the network or VPN."],
  [/^ETIMEDOUT$|_TIMEOUT$/, "the connection timed out", "Check the address, and any firewall on the way."],
  [/^EPROTO$|^ERR_SSL_/, "the TLS handshake failed", "Use http:// if the subgraph does not speak TLS on this port."],
  [/^CERT_HAS_EXPIRED$/, "its TLS certificate has expired", "Renew the certificate."],
  [/_ALTNAME_/, "its TLS certificate is for another host", "Use a host name that the certificate lists."],
  [
    /CERT|^UNABLE_TO_/,
    "its TLS certificate is not trusted",
    "Set NODE_EXTRA_CA_CERTS to a file with the certificate of the authority that signed it.",
  ],
  [
    /^(ECONNRESET|EPIPE|UND_ERR_SOCKET|UND_ERR_RES_CONTENT_LENGTH_MISMATCH)$/,
    "it closed the connection before it had answered",
    "Look at the subgraph's log. Use https:// if it speaks TLS on this port.",
  ],
  [/^HPE_|^HTTPParserError$/, "it does not speak HTTP", "Check the port, and whether it needs https://."],
];

export function networkFault(thrown: unknown): FetchFault {
  // A host with several addresses fails once for each.
  const error: unknown = thrown instanceof AggregateError ? thrown.errors[0] : thrown;
  const code = systemCodeOf(error) ?? (error instanceof Error ? error.name : "");
  const known = networkFaults.find(([codes]) => codes.test(code));
  const cause = known ? `${known[1]} (${code})` : messageOf(error);
  return { code: "SUBGRAPH_UNREACHABLE", cause, help: known?.[2] ?? "Check the address, and that the subgraph runs." };
}

export function timeoutFault(milliseconds: number): FetchFault {
  const limit = milliseconds % 1000 === 0 ? `${milliseconds / 1000}s` : `${milliseconds}ms`;
  return {
    code: "SUBGRAPH_UNREACHABLE",
    cause: `it timed out after ${limit}`,
    help: "Check that the subgraph is healthy, or give it longer with introspection_timeout.",
  };
}

export function answerFault(cause: string, help: string): FetchFault {
  return { code: "SUBGRAPH_INTROSPECTION_FAILED", cause, help };
}
