import type { IncomingMessage, Server, ServerResponse } from "node:http";

export interface ClientTimeouts {
  readonly headerTimeoutMs: number;
  readonly bodyTimeoutMs: number;
  readonly writeTimeoutMs: number;
}

/** How often Node.js looks for requests that are overdue. Its own 30 s would make every timeout up to that much late. */
export const OVERDUE_CHECK_MS = 250;

/** It may be called again while the server listens. */
export function limitReadingTime(server: Server, { headerTimeoutMs }: ClientTimeouts): void {
  server.headersTimeout = headerTimeoutMs;
  // Whatever reads a body times it. One limit for all would cut a long upload.
  server.requestTimeout = 0;
}

/** For a request that has been answered. What is left of its body is discarded, but not for ever. */
export function limitDiscardingTime(request: IncomingMessage, timeoutMs: number): void {
  if (request.complete || request.destroyed) return;
  const timer = setTimeout(() => request.complete || request.socket.destroy(), timeoutMs).unref();
  request.once("close", () => clearTimeout(timer));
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
