import { connect } from "node:net";
import type { SubgraphFailure, SubgraphReply } from "../../gateway/subgraphs/exchange.js";
import { readResponse } from "../../gateway/subgraphs/response.js";

/** What a proxy answers when nothing is behind it. */
const proxyStatuses = new Set([502, 503, 504]);

/** A subgraph that is slow or broken is still running, and a mock would hide its fault. */
export function meansNotRunning(reply: SubgraphReply | SubgraphFailure): boolean {
  return reply.ok ? proxyStatuses.has(reply.status) && !readResponse(reply).ok : reply.kind === "unreachable";
}

/** Whether anything listens at a URL. It sends no request, so a subgraph's log stays quiet. */
export function listensAt(url: string, timeoutMs: number): Promise<"yes" | "no" | "silent"> {
  const { hostname, port, protocol } = new URL(url);
  const host = hostname.replace(/^\[|\]$/g, "");
  return new Promise((resolve) => {
    const socket = connect({ host, port: Number(port || (protocol === "https:" ? 443 : 80)), timeout: timeoutMs });
    const end = (answer: "yes" | "no" | "silent") => () => {
      socket.destroy();
      resolve(answer);
    };
    socket.on("connect", end("yes")).on("error", end("no")).on("timeout", end("silent")).unref();
  });
}
