import type { ServerResponse } from "node:http";
import { isolationHeaders } from "../../gateway/explorer/assets.js";

/** Changes within this time make one event, so that a busy client cannot flood the page. */
const GATHER_MS = 40;
const RECONNECT_MS = 500;

/** Keeps browsers up to date with a state, as server-sent events. One that reads slowly skips to the newest. */
export class Feed<State> {
  readonly #read: { readonly [Key in keyof State]: () => State[Key] };
  /** Each browser, with the keys that it has yet to be told. */
  readonly #clients = new Map<ServerResponse, Set<keyof State>>();
  #timer: NodeJS.Timeout | undefined;

  /** A key is read only when there is a browser to send it to. */
  constructor(read: { readonly [Key in keyof State]: () => State[Key] }) {
    this.#read = read;
  }

  open(response: ServerResponse): void {
    const owed = new Set<keyof State>();
    for (const key in this.#read) owed.add(key);
    this.#clients.set(response, owed);
    response.on("close", () => this.#clients.delete(response)).on("drain", () => this.#flush());
    response.writeHead(200, ["content-type", "text/event-stream", "cache-control", "no-store", ...isolationHeaders]);
    response.write(`retry: ${RECONNECT_MS}\n\n`);
    this.#flush();
  }

  changed(key: keyof State): void {
    if (this.#clients.size === 0) return;
    for (const owed of this.#clients.values()) owed.add(key);
    this.#timer ??= setTimeout(() => {
      this.#timer = undefined;
      this.#flush();
    }, GATHER_MS).unref();
  }

  #flush(): void {
    for (const [response, owed] of this.#clients) {
      if (owed.size === 0 || response.writableNeedDrain) continue;
      const change = Object.fromEntries([...owed].map((key) => [key, this.#read[key]()]));
      owed.clear();
      response.write(`data: ${JSON.stringify(change)}\n\n`);
    }
  }
}
