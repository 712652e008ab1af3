import { isDeepStrictEqual } from "node:util";
import type { Download } from "../../artifact/download.js";
import type { ReadFile } from "../../artifact/files.js";

/** Reads one file. Given an earlier answer, it may ask only whether that still holds. */
export type Fetch = (address: string, maxBytes: number, earlier?: Download) => Promise<Download>;

/** The files that one attempt has read, each of them once. */
export class Snapshot {
  readonly #fetch: Fetch;
  readonly #files = new Map<string, { readonly maxBytes: number; readonly answer: Download }>();

  constructor(fetch: Fetch) {
    this.#fetch = fetch;
  }

  readonly read: ReadFile = async (address, maxBytes) => (await this.#answer(address, maxBytes)).file;

  /** The answer for the file that was read last, which is where a failed attempt ended. */
  get last(): Download | undefined {
    return [...this.#files.values()].at(-1)?.answer;
  }

  /** Reads an earlier snapshot's files in their order, up to the first that differs. */
  async repeats(earlier: Snapshot, afresh: boolean): Promise<boolean> {
    for (const [address, { maxBytes, answer }] of earlier.#files) {
      const { file } = await this.#answer(address, maxBytes, afresh ? undefined : answer);
      if (!isDeepStrictEqual(file, answer.file)) return false;
    }
    return true;
  }

  keepOnly(addresses: readonly string[]): void {
    for (const address of this.#files.keys()) if (!addresses.includes(address)) this.#files.delete(address);
  }

  async #answer(address: string, maxBytes: number, earlier?: Download): Promise<Download> {
    const answer = this.#files.get(address)?.answer ?? (await this.#fetch(address, maxBytes, earlier));
    this.#files.set(address, { maxBytes, answer });
    return answer;
  }
}
