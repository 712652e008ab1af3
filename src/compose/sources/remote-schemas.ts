import type { Outcome } from "../../diagnostics/diagnostic.js";
import type { SourceText } from "../../diagnostics/source.js";
import { fetchSchema } from "./fetch-schema.js";
import type { RemoteSchema } from "./fetch-sdl.js";

interface Followed {
  answer: Outcome<SourceText>;
  timer?: NodeJS.Timeout;
}

/**
 * The schemas of running subgraphs, fetched again and again in the background. A load takes the last one seen, so a
 * save never waits for the network, and a subgraph that restarts keeps its place in the graph.
 */
export class RemoteSchemas {
  /** Rises whenever a poll brings news. */
  revision = 0;
  readonly #intervalMs: number;
  readonly #signal: AbortSignal;
  readonly #followed = new Map<string, Followed>();
  readonly #wanted = new Set<string>();

  constructor(intervalMs: number, signal: AbortSignal) {
    this.#intervalMs = intervalMs;
    this.#signal = signal;
  }

  async latest(name: string, remote: RemoteSchema): Promise<Outcome<SourceText>> {
    const key = JSON.stringify([name, remote.url, remote.headers, remote.timeout, remote.isPlain]);
    this.#wanted.add(key);
    const known = this.#followed.get(key);
    if (known) return known.answer;
    const followed = { answer: await fetchSchema(name, remote, this.#signal) };
    this.#followed.set(key, followed);
    this.#pollLater(key, followed, () => fetchSchema(name, remote, this.#signal));
    return followed.answer;
  }

  /** Stops polling the subgraphs that nothing has asked for since the last call. */
  dropUnwanted(): void {
    for (const [key, { timer }] of this.#followed) {
      if (this.#wanted.has(key)) continue;
      clearTimeout(timer);
      this.#followed.delete(key);
    }
    this.#wanted.clear();
  }

  #pollLater(key: string, followed: Followed, fetch: () => Promise<Outcome<SourceText>>): void {
    if (this.#signal.aborted || this.#followed.get(key) !== followed) return;
    followed.timer = setTimeout(async () => {
      const answer = await fetch();
      const { answer: known } = followed;
      const isNews = answer.ok
        ? !known.ok || known.value.text !== answer.value.text
        : !known.ok && known.diagnostics[0]?.code !== answer.diagnostics[0]?.code;
      if (isNews) {
        followed.answer = answer;
        this.revision += 1;
      }
      this.#pollLater(key, followed, fetch);
    }, this.#intervalMs).unref();
  }
}
