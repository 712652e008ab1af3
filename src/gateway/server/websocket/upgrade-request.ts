import { IncomingMessage, ServerResponse } from "node:http";
import { isGraphqlPath, pathOf } from "../paths.js";

const asksToUpgrade = Symbol("asksToUpgrade");

/**
 * Once a server listens for upgrades, Node.js hands it every request with an `Upgrade` header, such as the offer of
 * h2c that Java's client adds to a POST. It goes by this property, so all but our WebSockets stay ordinary requests.
 */
export class UpgradeAwareRequest extends IncomingMessage {
  declare [asksToUpgrade]: boolean | null;

  get upgrade(): boolean {
    if (!this[asksToUpgrade]) return false;
    if (this.method !== "GET") return this.method === "CONNECT";
    return this.headers.upgrade?.toLowerCase() === "websocket" && isGraphqlPath(pathOf(this.url));
  }

  set upgrade(asks: boolean | null) {
    this[asksToUpgrade] = asks;
  }
}

/** Node.js makes no response for an upgrade. This one can refuse it, and then closes the connection. */
export function responseTo(request: IncomingMessage): ServerResponse | undefined {
  const { socket } = request;
  if (socket.destroyed) return undefined;
  const response = new ServerResponse(request).once("finish", () => socket.destroySoon());
  response.shouldKeepAlive = false;
  try {
    response.assignSocket(socket);
    return response;
  } catch {
    // It was pipelined behind a response that still has the socket.
    return void socket.destroy();
  }
}
