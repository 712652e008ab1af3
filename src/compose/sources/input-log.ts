import { stat } from "node:fs/promises";
import { resolve } from "node:path";
import type { Outcome } from "../../diagnostics/diagnostic.js";
import type { SourceText } from "../../diagnostics/source.js";
import type { ReadOptions } from "../../diagnostics/text-file.js";
import { blockingTree } from "./blocking-tree.js";
import { diskTree, type FileTree, type TreeEntry } from "./file-tree.js";

async function stampOf(path: string): Promise<unknown> {
  const stats = await stat(path).catch(() => undefined);
  return stats?.isFile() ? [stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs] : stats?.mode;
}

/** The disk, remembering each question and its answer. What a load depends on is exactly what it asked. */
export class InputLog implements FileTree {
  /** The absolute paths that were read, or tried. */
  readonly paths = new Set<string>();
  /** The folders that globs searched, and whether they went below the first level. */
  readonly searched = new Map<string, boolean>();
  private readonly entries = new Map<string, Promise<TreeEntry | undefined>>();
  private readonly questions = new Map<string, { readonly ask: () => Promise<unknown>; readonly answer: unknown }>();
  private readonly isWatched: boolean;

  /** A log that is not watched cannot tell whether a file's content changed, and reads faster. */
  constructor({ isWatched = true } = {}) {
    this.isWatched = isWatched;
  }

  async readText(path: string, options: ReadOptions): Promise<Outcome<SourceText>> {
    this.paths.add(resolve(path));
    if (!this.isWatched) return blockingTree.readText(path, options);
    // Stamped first, so that a write during the read counts as a change.
    await this.record(["read", path], () => stampOf(path));
    return diskTree.readText(path, options);
  }

  entryAt(path: string): Promise<TreeEntry | undefined> {
    const tree = this.isWatched ? diskTree : blockingTree;
    const entry = this.entries.get(path) ?? this.record(["entry", path], () => tree.entryAt(path));
    this.entries.set(path, entry);
    return entry;
  }

  namesIn(folder: string): Promise<readonly string[]> {
    return this.record(["names", folder], async () => (await diskTree.namesIn(folder)).toSorted());
  }

  glob(folder: string, patterns: readonly string[]): Promise<readonly string[]> {
    this.searched.set(folder, this.searched.get(folder) || patterns.some((pattern) => pattern.includes("/")));
    return this.record(["glob", folder, patterns], async () => (await diskTree.glob(folder, patterns)).toSorted());
  }

  /** Whether `path` leads, by any name, to a file that was read. */
  async includes(path: string): Promise<boolean> {
    const target = await diskTree.entryAt(resolve(path));
    if (!target) return false;
    const entries = await Promise.all([...this.paths].map((each) => this.entries.get(each) ?? diskTree.entryAt(each)));
    return entries.some((entry) => entry?.identity === target.identity);
  }

  /** The answers as they were, in a form to compare with `currentState`. */
  loadedState(): string {
    return JSON.stringify([...this.questions.values()].map(({ answer }) => answer));
  }

  async currentState(): Promise<string> {
    return JSON.stringify(await Promise.all([...this.questions.values()].map(({ ask }) => ask())));
  }

  /** Asks a question, whose answer the load then depends on. */
  async record<Answer>(question: unknown, ask: () => Promise<Answer>): Promise<Answer> {
    const key = JSON.stringify(question);
    const answer = await ask();
    if (!this.questions.has(key)) this.questions.set(key, { ask, answer });
    return answer;
  }
}
