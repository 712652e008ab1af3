import { once } from "node:events";
import type { Server } from "node:net";
import { type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import { messageOf, refuse, systemCodeOf } from "../../diagnostics/problem.js";
import type { Log } from "../telemetry/log.js";

const causes: Readonly<Record<string, string>> = {
  EADDRINUSE: "the port is in use",
  EACCES: "you may not use that port",
  EADDRNOTAVAIL: "this machine does not have that address",
  ENOTFOUND: "the host name is unknown",
};

const authority = (host: string, port: number) => `${host.includes(":") ? `[${host}]` : host}:${port}`;

export interface Address {
  readonly origin: string;
  readonly port: number;
}

/** `flags` begins the names of the two flags that choose this address. */
export async function listen(
  server: Server,
  { host, port }: { readonly host: string; readonly port: number },
  log: Log,
  flags: "--" | "--admin-" = "--",
): Promise<Outcome<Address>> {
  try {
    await once(server.listen(port, host), "listening");
  } catch (error) {
    const cause = causes[systemCodeOf(error) ?? ""] ?? messageOf(error);
    return refuse("LISTEN_FAILED", `The gateway cannot listen on ${authority(host, port)}: ${cause}.`, {
      help: `Choose another address with ${flags}host and ${flags}port. \`${flags}port 0\` takes any free port.`,
    });
  }
  server.on("error", (error) => log.error({ err: error }, "A connection could not be accepted."));
  const address = server.address();
  const bound = typeof address === "object" && address ? address.port : port;
  return succeed({ origin: `http://${authority(host, bound)}`, port: bound });
}
