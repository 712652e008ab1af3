import { createClient } from "graphql-ws";
import { expect, onTestFinished } from "vitest";
import { WebSocket } from "ws";

/** Subscribes with graphql-ws until the test ends. `ended` gives "complete", or the errors that ended it. */
export function subscribeTo(url: string, query: string, headers = {}) {
  const texts: string[] = [];
  class Socket extends WebSocket {
    constructor(address, protocol) {
      super(address, protocol, { headers });
      this.on("message", (data) => texts.push(data.toString()));
    }
  }
  const client = createClient({ url: url.replace("http", "ws"), webSocketImpl: Socket, retryAttempts: 0 });
  const events = [];
  let resolve: (ending: unknown) => void;
  const ended = new Promise((given) => {
    resolve = given;
  });
  const sink = { next: (event) => events.push(event), error: resolve, complete: () => resolve("complete") };
  const stop = client.subscribe({ query }, sink);
  onTestFinished(stop);
  return {
    ended,
    stop,
    /** Every message as it came. */
    texts,
    /** Waits for at least so many events, and takes all that have come. */
    async take(count: number) {
      await expect.poll(() => events.length, { interval: 10 }).toBeGreaterThanOrEqual(count);
      return events.splice(0);
    },
  };
}
