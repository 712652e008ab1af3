import type { IncomingMessage, ServerResponse } from "node:http";
import type { Settings } from "../config/settings.js";
import type { Reply } from "./reply.js";

/** A reply that stays open. It writes and ends the response itself, and a drain does not wait for it. */
export type Stream = (response: ServerResponse) => void;

/** Sees each request before the gateway's own routes do. Undefined leaves it to them. */
export type SideRoutes = (request: IncomingMessage, path: string) => Reply | Stream | undefined;

/** Those of `serve`. What is off is not imported. */
export async function sideRoutesOf({ explorer }: Settings): Promise<SideRoutes | undefined> {
  return explorer ? (await import("../explorer/routes.js")).explorerRoutes("serve") : undefined;
}
