import { realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, parse, relative, sep } from "node:path";
import type { BlobReader } from "./blob-reader.js";
import { gitList } from "./run-git.js";

export type Entry =
  | { readonly kind: "folder" | "submodule" }
  | { readonly kind: "link"; readonly target: string }
  /** Without an id, a file that the commit lacks and the work tree lends. */
  | { readonly kind: "file"; readonly id?: string };

/** As many as Linux follows. */
const MAX_LINKS = 40;
const MAX_LINK_BYTES = 4096;

function realOrSame(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}

/** A commit's files and folders, under the absolute paths that they would have if it were checked out. */
export class Listing {
  readonly #folders = new Map<string, Map<string, Entry>>();

  constructor(readonly root: string) {
    this.add(root, { kind: "folder" });
  }

  static async of(root: string, commit: string, blobs: BlobReader): Promise<Listing> {
    const listing = new Listing(root);
    const links: Promise<void>[] = [];
    for (const record of await gitList(root, ["ls-tree", "-r", "-z", "--full-tree", commit], "\0")) {
      const tab = record.indexOf("\t");
      const [mode, , id = ""] = record.slice(0, tab).split(" ");
      const path = join(root, record.slice(tab + 1));
      const addLink = (target?: Buffer) => listing.add(path, { kind: "link", target: target?.toString() ?? path });
      if (mode === "120000") links.push(blobs.read(id, MAX_LINK_BYTES).then(addLink));
      else listing.add(path, mode === "160000" ? { kind: "submodule" } : { kind: "file", id });
    }
    await Promise.all(links);
    return listing;
  }

  add(path: string, entry: Entry): void {
    const parent = dirname(path);
    if (parent === path) return;
    if (!this.at(parent)) this.add(parent, { kind: "folder" });
    this.#folders.set(parent, (this.#folders.get(parent) ?? new Map()).set(basename(path), entry));
  }

  /** What is at a path that `resolve` gave. */
  at(path: string): Entry | undefined {
    return dirname(path) === path ? { kind: "folder" } : this.#folders.get(dirname(path))?.get(basename(path));
  }

  entriesIn(folder: string): ReadonlyMap<string, Entry> {
    return this.#folders.get(folder) ?? new Map();
  }

  *files(): Iterable<string> {
    for (const [folder, entries] of this.#folders) {
      for (const [name, { kind }] of entries) if (kind === "file") yield join(folder, name);
    }
  }

  isOutside(path: string): boolean {
    const fromRoot = relative(this.root, path);
    return fromRoot.split(sep)[0] === ".." || isAbsolute(fromRoot);
  }

  isInSubmodule(path: string): boolean {
    return this.at(path)?.kind === "submodule" || (dirname(path) !== path && this.isInSubmodule(dirname(path)));
  }

  /**
   * Where an absolute path leads, whether or not anything is there: through the commit's links inside the repository,
   * and the disk's on the way to it. Links that form a loop lead to one of themselves.
   */
  resolve(path: string): string {
    let reached = parse(path).root;
    const ahead = path.slice(reached.length).split(sep);
    for (let links = 0, name = ahead.shift(); name !== undefined; name = ahead.shift()) {
      const next = join(reached, name);
      const entry = this.at(next);
      if (entry?.kind !== "link") {
        reached = !entry && this.isOutside(next) ? realOrSame(next) : next;
      } else if (++links > MAX_LINKS) {
        return next;
      } else {
        if (isAbsolute(entry.target)) reached = parse(reached).root;
        ahead.unshift(...entry.target.split("/"));
      }
    }
    return reached;
  }
}
