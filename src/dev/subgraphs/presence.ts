import { setTimeout as sleep } from "node:timers/promises";
import { listensAt } from "./probe.js";

const PROBE_TIMEOUT_MS = 1500;
const LOCAL_INTERVAL_MS = 500;
const REMOTE_INTERVAL_MS = 5000;

const isLocal = (url: string) => /^(localhost|127\.[\d.]+|\[::1\])$/.test(new URL(url).hostname);

/** Whether one subgraph is running, by what its requests met and by looking now and then. */
export class Presence {
  readonly url: string;
  /** Resolves after the first look. */
  readonly known: Promise<void>;
  isRunning = false;
  /** Its address does not even refuse connections, so a request would only wait for its timeout. */
  isSilent = false;
  readonly #answers: () => Promise<boolean>;
  readonly #onChange: () => void;
  readonly #stopped = new AbortController();

  /** `answers` sends a real request. A container's port accepts connections before the server in it does. */
  constructor(url: string, answers: () => Promise<boolean>, onChange: () => void) {
    this.url = url;
    this.#answers = answers;
    this.#onChange = onChange;
    this.known = this.#look();
    void this.known.then(() => this.#keepLooking());
  }

  saw(isRunning: boolean): void {
    if (isRunning === this.isRunning || this.#stopped.signal.aborted) return;
    this.isRunning = isRunning;
    this.#onChange();
  }

  stop(): void {
    this.#stopped.abort();
  }

  async #look(): Promise<void> {
    const listens = await listensAt(this.url, PROBE_TIMEOUT_MS);
    // A busy machine can miss the timeout, so silence alone does not take a running subgraph's place.
    this.isSilent = listens === "silent" && !this.isRunning;
    if (listens === "no") this.saw(false);
    else if (listens === "yes" && !this.isRunning && !this.#stopped.signal.aborted) this.saw(await this.#answers());
  }

  async #keepLooking(): Promise<void> {
    const { signal } = this.#stopped;
    const intervalMs = isLocal(this.url) ? LOCAL_INTERVAL_MS : REMOTE_INTERVAL_MS;
    while (await sleep(intervalMs, true, { signal }).catch(() => false)) await this.#look();
  }
}
