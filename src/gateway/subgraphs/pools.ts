import { Connections, type TlsOptions } from "./connections.js";
import type { Route } from "./route.js";
import { Shared } from "./shared.js";

/** A connection that one subgraph's CA has accepted, or that bears its certificate, must not serve another. */
const keyOf = (origin: string, tls: TlsOptions | undefined) => (tls ? JSON.stringify([origin, tls]) : origin);

/** What the clients of every version share: connections, and what is known of each subgraph's state. */
export class Pools {
  readonly routes = new Shared<Route>();
  readonly #connections = new Shared<Connections>();

  acquire(origin: string, tls?: TlsOptions): Connections {
    return this.#connections.acquire(keyOf(origin, tls), () => new Connections(origin, tls));
  }

  /** Closes the origin's connections when its last user is done. */
  release(origin: string, tls?: TlsOptions): void {
    this.#connections.release(keyOf(origin, tls));
  }

  async destroy(): Promise<void> {
    await Promise.all([this.routes.closeAll(), this.#connections.closeAll()]);
  }
}
