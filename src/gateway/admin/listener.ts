import { createServer, type IncomingMessage } from "node:http";
import { type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import { isLoopback } from "../server/host-name.js";
import { type Address, listen } from "../server/listen.js";
import { pathOf } from "../server/paths.js";
import { crashed } from "../server/refusals.js";
import { Rejection } from "../server/rejection.js";
import { type Reply, rejected } from "../server/reply.js";
import type { Log } from "../telemetry/log.js";
import { type Access, rejectionOfPage, rejectionOfToken } from "./access.js";
import { type Administered, type AdminRoutes, adminRoutes } from "./routes.js";

export interface AdminSettings {
  readonly host: string;
  readonly port: number;
  readonly token: string | undefined;
}

export interface AdminListener {
  readonly address: Address;
  close(): void;
}

async function answer(request: IncomingMessage, routes: AdminRoutes, access: Access): Promise<Reply> {
  const { url, method = "", headers } = request;
  const fromPage = rejectionOfPage(headers, access);
  if (fromPage) return rejected(fromPage);

  const route = routes.get(pathOf(url));
  if (!route) {
    const message = `There is no such route. The admin listener has ${[...routes.keys()].join(", ")}.`;
    return rejected(new Rejection(404, "BAD_REQUEST", message));
  }
  const { methods, needsToken } = route;
  if (!methods.includes(method)) {
    return rejected(new Rejection(405, "BAD_REQUEST", `Use ${methods[0]}.`, ["allow", methods.join(", ")]));
  }
  const unauthorized = needsToken && rejectionOfToken(headers, access);
  return unauthorized ? rejected(unauthorized) : route.answer(request);
}

/** The second listener, for operators and CI. */
export async function openAdmin(
  settings: AdminSettings,
  gateway: Administered,
  log: Log,
): Promise<Outcome<AdminListener>> {
  const server = createServer();
  const address = await listen(server, settings, log, "--admin-");
  if (!address.ok) return address;

  const bound = server.address();
  const access = { ...settings, onLoopback: typeof bound === "object" && isLoopback(bound?.address ?? "") };
  const routes = adminRoutes(gateway);
  server.on("request", async (request, response) => {
    const {
      status,
      type,
      body,
      headers = [],
    } = await answer(request, routes, access).catch((error) => {
      log.error({ code: "INTERNAL_ERROR", err: error }, "A request to the admin listener failed.");
      return crashed;
    });
    // A webhook may send a body to a route that reads none.
    request.resume();
    const length = `${Buffer.byteLength(body)}`;
    response.writeHead(status, [
      "content-type",
      type,
      "content-length",
      length,
      "cache-control",
      "no-store",
      ...headers,
    ]);
    response.end(body);
  });
  return succeed({ address: address.value, close: () => server.close().closeAllConnections() });
}
