import type { ChildProcessWithoutNullStreams } from "node:child_process";
import { text } from "node:stream/consumers";
import { GitError, gitFailure, startGit } from "./run-git.js";

/** Reads files' contents from one `git cat-file --batch`, as they are stored. */
export class BlobReader {
  readonly #git: ChildProcessWithoutNullStreams;
  readonly #chunks: AsyncIterator<Buffer>;
  readonly #stderr: Promise<string>;
  #unread: Buffer = Buffer.alloc(0);
  #last: Promise<unknown> = Promise.resolve();

  constructor(root: string) {
    this.#git = startGit(root, ["cat-file", "--batch"]).on("error", () => undefined);
    this.#chunks = this.#git.stdout[Symbol.asyncIterator]();
    this.#stderr = text(this.#git.stderr).catch(() => "");
  }

  /** Undefined when the blob is larger than `maxBytes`. */
  read(id: string, maxBytes: number): Promise<Buffer | undefined> {
    this.#git.stdin.write(`${id}\n`);
    // Git answers in the order in which it was asked.
    const answer = this.#last.then(() => this.#answer(id, maxBytes));
    this.#last = answer;
    return answer;
  }

  close(): void {
    this.#git.stdin.end();
    this.#git.stdout.destroy();
  }

  async #next(): Promise<Buffer> {
    const { done, value } = await this.#chunks.next();
    if (done) throw gitFailure(await this.#stderr);
    return value;
  }

  async #answer(id: string, maxBytes: number): Promise<Buffer | undefined> {
    while (!this.#unread.includes("\n")) this.#unread = Buffer.concat([this.#unread, await this.#next()]);
    const headerEnd = this.#unread.indexOf("\n");
    const [, type, length] = this.#unread.toString("latin1", 0, headerEnd).split(" ");
    if (type !== "blob") throw new GitError(`the repository lacks the object ${id}`);
    this.#unread = this.#unread.subarray(headerEnd + 1);

    const size = Number(length);
    const parts: Buffer[] = [];
    // A line end follows the content.
    for (let due = size + 1; due > 0; ) {
      if (this.#unread.length === 0) this.#unread = await this.#next();
      const part = this.#unread.subarray(0, due);
      if (size <= maxBytes) parts.push(part);
      this.#unread = this.#unread.subarray(part.length);
      due -= part.length;
    }
    return size <= maxBytes ? Buffer.concat(parts, size) : undefined;
  }
}
