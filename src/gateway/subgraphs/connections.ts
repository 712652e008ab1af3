import { type Dispatcher, Pool } from "undici";
import type { TlsSettings } from "./transport-settings.js";

/** What `tls.connect` needs beyond the address. */
export interface TlsOptions extends TlsSettings {
  readonly servername?: string | undefined;
}

/** The connections to one origin, under one set of TLS options. */
export class Connections {
  readonly keptAlive: Dispatcher;
  /** Opens a connection for each request. */
  readonly fresh: Dispatcher;

  constructor(origin: string, tls: TlsOptions | undefined) {
    // Each exchange has one timer for the whole request, in place of undici's timers for its parts.
    const options = { headersTimeout: 0, bodyTimeout: 0, connect: { ...tls } };
    this.keptAlive = new Pool(origin, options);
    this.fresh = new Pool(origin, { ...options, pipelining: 0 });
  }

  async close(): Promise<void> {
    await Promise.all([this.keptAlive.destroy(), this.fresh.destroy()]);
  }
}
