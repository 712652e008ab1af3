import type { IncomingMessage } from "node:http";
import type { Socket } from "node:net";
import { WebSocketServer } from "ws";
import type { Service } from "../graphql-route.js";
import { foreignOrigin } from "../refusals.js";
import { Rejection } from "../rejection.js";
import { Connection } from "./connection.js";
import { headersOfHandshake } from "./credentials.js";
import type { Host } from "./host.js";

const PROTOCOL = "graphql-transport-ws";

/** The WebSockets of one server. This module is imported for the first of them. */
export class WebSockets {
  readonly #host: Host;
  readonly #connections = new Map<Socket, Connection>();

  constructor(host: Host) {
    this.#host = host;
  }

  /** Takes the socket over, or says why not. */
  accept(request: IncomingMessage, head: Buffer, { pipeline, limits }: Service): Rejection | undefined {
    const headers = headersOfHandshake(request.headers, pipeline);
    if (!headers) return foreignOrigin;
    if (this.#connections.size >= limits.maxWebSockets) {
      const message = `The gateway has ${limits.maxWebSockets} WebSockets open (limits.max_websockets). Try again shortly.`;
      return new Rejection(503, "STREAM_LIMIT_REACHED", message, ["retry-after", "1"]);
    }
    // It holds only options, and in `dev` those change.
    const handshake = new WebSocketServer({
      noServer: true,
      clientTracking: false,
      maxPayload: limits.maxBodyBytes,
      handleProtocols: (offered) => offered.has(PROTOCOL) && PROTOCOL,
    });
    const { socket } = request;
    handshake.handleUpgrade(request, socket, head, (webSocket) => {
      this.#connections.set(socket, new Connection(webSocket, socket, headers, limits, this.#host));
      socket.once("close", () => this.#connections.delete(socket));
    });
    return undefined;
  }

  /** Each closes once its queries and mutations are answered. */
  drain(): void {
    for (const connection of this.#connections.values()) connection.drain();
  }

  get sockets(): Iterable<Socket> {
    return this.#connections.keys();
  }
}
