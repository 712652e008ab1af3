import { JSON_TYPE } from "./media-types.js";
import type { Reply } from "./reply.js";

export interface Readiness {
  readonly status: "starting" | "ready" | "draining";
  readonly version: string | undefined;
}

function reply(healthy: boolean, body: object, type = JSON_TYPE): Reply {
  return { status: healthy ? 200 : 503, type, body: JSON.stringify(body), headers: ["cache-control", "no-store"] };
}

export const healthRoutes: ReadonlyMap<string, (readiness: Readiness) => Reply> = new Map([
  ["/health/live", () => reply(true, { status: "live" })],
  [
    "/health/ready",
    ({ status, version }: Readiness) => reply(status === "ready", { status, version: version ?? null }),
  ],
  [
    "/.well-known/apollo/server-health",
    ({ status }: Readiness) =>
      reply(status === "ready", { status: status === "ready" ? "pass" : "fail" }, "application/health+json"),
  ],
]);
