import { STATUS_CODES } from "node:http";
import { Agent, request } from "undici";
import { z } from "zod";
import { basicLoginOf } from "../../artifact/basic-login.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { explainNetworkError, explainTimeout } from "../../diagnostics/network-fault.js";
import { problem } from "../../diagnostics/problem.js";
import { collectBytes } from "../../diagnostics/text-file.js";
import type { GatewayAddress } from "./address.js";

const MAX_ANSWER_BYTES = 64 * 1024;

const readinessSchema = z.object({
  status: z.enum(["starting", "ready", "draining"]),
  version: z.string().min(1).max(200).nullish(),
});

type Readiness = z.output<typeof readinessSchema>;

export interface GatewayState {
  /** Without credentials. */
  readonly url: string;
  readonly status: Readiness["status"] | "unreachable" | "unrecognized";
  readonly version: string | null;
  /** Why no gateway answered. It never quotes the server, which may repeat the credentials that it was sent. */
  readonly fault?: Diagnostic;
}

function unreachable({ name }: GatewayAddress, { cause, help }: { cause: string; help: string }): GatewayState {
  const fault = problem("GATEWAY_UNREACHABLE", `${name} could not be reached: ${cause}.`, { help });
  return { url: name, status: "unreachable", version: null, fault };
}

function unrecognized({ name, url }: GatewayAddress, cause: string, help: string): GatewayState {
  const fault = problem("GATEWAY_UNRECOGNIZED", `${name} is not a gateway: at ${url.pathname}, ${cause}.`, { help });
  return { url: name, status: "unrecognized", version: null, fault };
}

function readinessIn(statusCode: number, body: Buffer | undefined): Readiness | undefined {
  try {
    const readiness = readinessSchema.parse(JSON.parse(String(body)));
    const fits = readiness.status === "ready" ? statusCode === 200 && readiness.version : statusCode === 503;
    return fits ? readiness : undefined;
  } catch {
    return undefined;
  }
}

function stateOf(address: GatewayAddress, statusCode: number, body: Buffer | undefined): GatewayState {
  const readiness = readinessIn(statusCode, body);
  if (readiness) return { url: address.name, status: readiness.status, version: readiness.version ?? null };

  const cause = `it answered ${statusCode} ${STATUS_CODES[statusCode] ?? ""}`.trim();
  if (statusCode === 401 || statusCode === 403)
    return unreachable(address, { cause, help: "Put credentials that its proxy accepts in the URL: user:password@." });
  if (statusCode >= 500 || statusCode === 429)
    return unreachable(address, { cause, help: "Check that a gateway runs behind the proxy at this address." });
  // The target could be another gateway, whose version would pass for this one's.
  if (statusCode >= 300 && statusCode < 400)
    return unrecognized(address, cause, "Redirects are not followed. Give the final address.");
  const help = "Check the port, which is the one that serves /graphql, and any path prefix.";
  return unrecognized(address, statusCode === 200 ? `${cause} without a gateway's status and version` : cause, help);
}

/** Asks on a new connection, so that a load balancer chooses afresh. The timeout covers connecting and the body. */
export async function askGateway(address: GatewayAddress, timeout: number): Promise<GatewayState> {
  const { origin, pathname, search } = address.url;
  const headers = {
    "user-agent": "graphweld",
    "cache-control": "no-cache",
    ...basicLoginOf(address.url),
  };
  const signal = AbortSignal.timeout(timeout);
  const dispatcher = new Agent({ headersTimeout: 0, bodyTimeout: 0, connect: { timeout: 0, signal } });
  try {
    const { statusCode, body } = await request(origin + pathname + search, { headers, dispatcher, signal });
    body.on("error", () => undefined);
    return stateOf(address, statusCode, await collectBytes(body, MAX_ANSWER_BYTES));
  } catch (error) {
    if (!signal.aborted) return unreachable(address, explainNetworkError(error, "gateway"));
    const help = "Check the address and any firewall on the way, or raise --timeout.";
    return unreachable(address, { cause: explainTimeout(timeout), help });
  } finally {
    await dispatcher.destroy();
  }
}
