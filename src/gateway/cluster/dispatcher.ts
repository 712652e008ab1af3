import { createServer, type Socket } from "node:net";
import { GONE, type Worker } from "./worker.js";

/** Past this, the connection that has waited longest for a worker is closed. */
const MAX_WAITING = 4096;
const RECEIPT_MS = 1000;

/**
 * Owns the public port, and deals its connections to workers in turn. The scheduler in node:cluster closes the port
 * with its last worker, and leaves a connection hanging when the worker that it chose has just died.
 */
export class Dispatcher {
  readonly server = createServer({ pauseOnConnect: true, noDelay: true }, (socket) => {
    socket.on("error", () => socket.destroy());
    if (this.#waiting.push(socket) > MAX_WAITING) this.#waiting.shift()?.destroy();
    this.#deal();
  });
  readonly #waiting: Socket[] = [];
  /** The workers that have taken all they were given. One that is stuck is thus given one connection at most. */
  readonly #free = new Set<Worker>();

  add(worker: Worker): void {
    void worker.ended.then(() => this.#free.delete(worker));
    this.#offer(worker);
  }

  close(): void {
    this.server.close();
    for (const socket of this.#waiting.splice(0)) socket.destroy();
  }

  #offer(worker: Worker): void {
    this.#free.add(worker);
    this.#deal();
  }

  #deal(): void {
    for (const worker of this.#free) {
      const socket = this.#waiting.shift();
      if (!socket) return;
      this.#free.delete(worker);
      void this.#hand(socket, worker);
    }
  }

  async #hand(socket: Socket, worker: Worker): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    const receipt = await new Promise((resolve) => {
      worker.adopt(socket).then(resolve, resolve);
      // A worker that is out of file descriptors never gets the message. Its answer to a later one shows that.
      timer = setTimeout(() => resolve(worker.call("ping")), RECEIPT_MS);
    });
    clearTimeout(timer);
    // A worker answers before it reads, so without an answer the request is still whole.
    if (receipt === GONE) {
      this.#waiting.unshift(socket);
      this.#deal();
    } else {
      socket.destroy();
      this.#offer(worker);
    }
  }
}
