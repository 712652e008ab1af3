import { resolve } from "node:path";
import type { FileSystemAdapter } from "tinyglobby";
import { type FileTree, globOptions, type TreeEntry } from "../../../compose/sources/file-tree.js";
import { fail, type Outcome, type Revision, succeed } from "../../../diagnostics/diagnostic.js";
import { refuse } from "../../../diagnostics/problem.js";
import { displayPath, type SourceText } from "../../../diagnostics/source.js";
import { decodeText, type ReadOptions, tooLarge } from "../../../diagnostics/text-file.js";
import { BlobReader } from "./blob-reader.js";
import { type Entry, Listing } from "./listing.js";

const LFS_POINTER = /^version https:\/\/(git-lfs|hawser)\.github\.com\/spec\/v1\r?\n/;

const isFolder = (entry: Entry | undefined) => entry?.kind === "folder" || entry?.kind === "submodule";

/** The calls that a search makes of `node:fs`, so that the library which searches the disk also searches a commit. */
function fileSystemOf(listing: Listing): FileSystemAdapter {
  const kindOf = (entry: Entry) => ({
    isFile: () => entry.kind === "file",
    isDirectory: () => isFolder(entry),
    isSymbolicLink: () => entry.kind === "link",
  });
  const real = (path: string) => listing.resolve(resolve(path));
  const calls: Record<string, (path: string) => unknown> = {
    readdirSync: (path) => [...listing.entriesIn(real(path))].map(([name, entry]) => ({ name, ...kindOf(entry) })),
    realpathSync: real,
    statSync(path) {
      const entry = listing.at(real(path));
      // A link that leaves what git holds is found, so that reading it can say why it has no past.
      if (!entry && (listing.isOutside(path) || listing.isInSubmodule(path))) return kindOf({ kind: "file" });
      if (!entry || entry.kind === "link") throw new Error(`${path} leads nowhere.`);
      return kindOf(entry);
    },
  };
  return calls;
}

/** The files of one commit, read from git's objects. It never reads a file on disk. */
export class CommitTree implements FileTree {
  readonly revision: Revision;
  readonly #blobs: BlobReader;
  readonly #standIns = new Map<string, SourceText>();

  private constructor(
    readonly listing: Listing,
    commit: string,
    blobs: BlobReader,
  ) {
    this.revision = { kind: "commit", id: commit };
    this.#blobs = blobs;
  }

  /** The tree can be read until `use` settles. */
  static async open<Value>(root: string, commit: string, use: (tree: CommitTree) => Promise<Value>): Promise<Value> {
    const blobs = new BlobReader(root);
    try {
      return await use(new CommitTree(await Listing.of(root, commit, blobs), commit, blobs));
    } finally {
      blobs.close();
    }
  }

  /** Lets `source` stand in for the file at a real path, where the commit has nothing or only an LFS pointer. */
  lend(path: string, source: SourceText): void {
    this.#standIns.set(path, source);
    if (!this.listing.at(path)) this.listing.add(path, { kind: "file" });
  }

  /** Why no commit of this repository could hold a path, if none could. */
  barrierAt(path: string): string | undefined {
    const real = this.listing.resolve(resolve(path));
    if (this.listing.isOutside(real)) return "is outside the repository";
    return this.listing.isInSubmodule(real) ? "is in a submodule" : undefined;
  }

  async readText(path: string, { maxBytes, namedAt }: ReadOptions): Promise<Outcome<SourceText>> {
    const file = displayPath(path);
    const locations = namedAt ? [namedAt] : [];
    const real = this.listing.resolve(resolve(path));
    const entry = this.listing.at(real);
    const withoutPast = (why: string) => {
      const standIn = this.#standIns.get(real);
      return standIn ? succeed(standIn) : refuse("BASE_WITHOUT_PAST", `${file} ${why}`, { locations });
    };
    if (!entry) {
      const barrier = this.barrierAt(path);
      return barrier ? withoutPast(barrier) : refuse("FILE_NOT_FOUND", `${file} does not exist.`, { locations });
    }
    if (entry.kind !== "file") {
      const cause = entry.kind === "link" ? "its symbolic links form a loop" : "it is a folder";
      return refuse("FILE_UNREADABLE", `${file} cannot be read: ${cause}.`, { locations });
    }
    if (entry.id === undefined) return withoutPast("is not tracked");

    const bytes = await this.#blobs.read(entry.id, maxBytes);
    if (!bytes) return tooLarge(file, maxBytes, locations);
    if (LFS_POINTER.test(bytes.toString("latin1", 0, 100))) return withoutPast("is kept in Git LFS");
    const { revision } = this;
    const decoded = decodeText(bytes, file);
    if (decoded.ok) return succeed({ ...decoded.value, revision }, decoded.diagnostics);
    return fail(
      decoded.diagnostics.map((each) => ({ ...each, locations: each.locations.map((at) => ({ ...at, revision })) })),
    );
  }

  async entryAt(path: string): Promise<TreeEntry | undefined> {
    const identity = this.listing.resolve(resolve(path));
    const entry = this.listing.at(identity);
    return entry && { isFolder: isFolder(entry), identity };
  }

  async namesIn(folder: string): Promise<readonly string[]> {
    return [...this.listing.entriesIn(this.listing.resolve(resolve(folder))).keys()];
  }

  async glob(folder: string, patterns: readonly string[]): Promise<readonly string[]> {
    const { globSync } = await import("tinyglobby");
    return globSync(patterns, { ...globOptions(folder, patterns), fs: fileSystemOf(this.listing) });
  }
}
