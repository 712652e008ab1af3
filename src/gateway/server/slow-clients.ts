import type { Server, ServerResponse } from "node:http";

export interface ClientTimeouts {
  readonly headerTimeoutMs: number;
  readonly bodyTimeoutMs: number;
  readonly writeTimeoutMs: number;
}

/** How often Node.js looks for requests that are overdue. Its own 30 s would make every timeout up to that much late. */
export const OVERDUE_CHECK_MS = 250;

/** It may be called again while the server listens. */
export function limitReadingTime(server: Server, { headerTimeoutMs, bodyTimeoutMs }: ClientTimeouts): void {
  server.headersTimeout = headerTimeoutMs;
  // `readBody` times the bodies that are read. This ends the ones that are discarded, after a refusal or on other routes.
  server.requestTimeout = headerTimeoutMs + bodyTimeoutMs;
}

/** For a response that has been ended. A pipelined one is timed from its turn, since the one before may be slow to come. */
export function limitWritingTime(response: ServerResponse, timeoutMs: number): void {
  if (response.writableFinished) return;
  const { socket } = response;
  if (!socket) return void response.once("socket", () => limitWritingTime(response, timeoutMs));
  if (socket.destroyed) return;
  // A plain close would leave the unsent bytes with the kernel.
  const timer = setTimeout(() => socket.resetAndDestroy(), timeoutMs).unref();
  response.once("close", () => clearTimeout(timer));
}
