import { messageOf, systemCodeOf } from "./problem.js";

const faultsOf = (peer: string): readonly (readonly [codes: RegExp, cause: string, help: string])[] => [
  [/^ECONNREFUSED$/, "the connection was refused", `Start the ${peer}, or correct the host and port.`],
  [/^(ENOTFOUND|EAI_)/, "DNS does not know its host name", "Correct the host name, or join the network that has it."],
  [/^E(HOST|NET)UNREACH$/, "there is no route to its host", "Check the address, and the network or VPN."],
  [/^ETIMEDOUT$|_TIMEOUT$/, "the connection timed out", "Check the address, and any firewall on the way."],
  [/^EPROTO$|^ERR_SSL_/, "the TLS handshake failed", `Use http:// if the ${peer} does not speak TLS on this port.`],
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
    `Look at the ${peer}'s log. Use https:// if it speaks TLS on this port.`,
  ],
  [/^HPE_|^HTTPParserError$/, "it does not speak HTTP", "Check the port, and whether it needs https://."],
];

/** Why a request got no answer, and what to do about it. `peer` is what was asked, such as "subgraph". */
export function explainNetworkError(thrown: unknown, peer: string): { cause: string; help: string } {
  // A host with several addresses fails once for each.
  const error: unknown = thrown instanceof AggregateError ? thrown.errors[0] : thrown;
  const code = systemCodeOf(error) ?? (error instanceof Error ? error.name : "");
  const known = faultsOf(peer).find(([codes]) => codes.test(code));
  const cause = known ? `${known[1]} (${code})` : messageOf(error);
  return { cause, help: known?.[2] ?? `Check the address, and that the ${peer} runs.` };
}

export function explainTimeout(milliseconds: number): string {
  return `it timed out after ${milliseconds % 1000 === 0 ? `${milliseconds / 1000}s` : `${milliseconds}ms`}`;
}
