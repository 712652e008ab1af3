import { append } from "../../diagnostics/append.js";
import { isShelf } from "./names.js";
import type { Outline } from "./outline.js";

export interface Group {
  /** The folder or file that it is named after, as the parts of its path. */
  readonly place: readonly string[];
  readonly files: readonly Outline[];
}

/** Whether a folder has a build of its own, such as a `package.json`. */
export type IsProject = (folder: readonly string[]) => boolean;

const partsOf = ({ path }: Outline) => path.split("/");

function missingIn(files: readonly Outline[]): string[] {
  const has = new Set(files.flatMap((file) => [...file.has]));
  return files.flatMap(({ uses }) => [...uses]).filter((name) => !has.has(name));
}

/** Two of them define the same type or field, which the files of one subgraph never do. */
function clash(groups: readonly Group[]): boolean {
  const names = groups.flatMap(({ files }) => [...new Set(files.flatMap(({ defines }) => [...defines]))]);
  return new Set(names).size < names.length;
}

/** One of them uses a type that only another has, which a subgraph never does. */
function borrow(groups: readonly Group[]): boolean {
  const has = new Set(groups.flatMap(({ files }) => files.flatMap((file) => [...file.has])));
  return groups.some(({ files }) => missingIn(files).some((name) => has.has(name) && !name.startsWith("@")));
}

/** Adds the shared files that define what the others lack. */
function withShared(files: readonly Outline[], shared: readonly Outline[]): readonly Outline[] {
  const missing = missingIn(files);
  const needed = shared.find(({ has }) => missing.some((name) => has.has(name)));
  return needed ? withShared([...files, needed], shared) : files;
}

function childrenOf({ place, files }: Group): Group[] {
  const children = new Map<string, Outline[]>();
  for (const file of files) {
    const name = partsOf(file)[place.length];
    if (name !== undefined) append(children, name, file);
  }
  return [...children].map(([name, inside]) => ({ place: [...place, name], files: inside }));
}

function areSeparate(parent: Group, children: readonly Group[], isProject: IsProject): boolean {
  const depth = parent.place.length;
  const inProject = (file: Outline) =>
    partsOf(file).some((_, end, parts) => end > depth && isProject(parts.slice(0, end)));
  if (children.filter(({ files }) => files.some(inProject)).length > 1) return true;
  const linked = children.filter(({ files }) => files.some(({ linksFederation }) => linksFederation));
  if (linked.length > 1) return true;
  const areFolders = children.every(({ place, files }) => files.every((file) => partsOf(file).length > place.length));
  if (borrow(children)) return areFolders && isShelf(parent.place) && clash(children);
  return clash(children) || (isShelf(parent.place) && (areFolders || linked.length === 0));
}

/** The subgraphs in a group. `owner` is what the group is named after if it stays whole. */
function divide(group: Group, owner: readonly string[], shared: readonly Outline[], isProject: IsProject): Group[] {
  const children = childrenOf(group);
  const entries = children.filter(({ files }) => files.some(({ isEntry }) => isEntry));
  const rest = children.filter((child) => !entries.includes(child)).flatMap(({ files }) => files);
  const whole = [{ place: owner, files: withShared(group.files, shared) }];
  const [only] = entries;
  if (!only) return whole;
  if (entries.length > 1) {
    if (!areSeparate(group, entries, isProject)) return whole;
    return entries.flatMap((child) => divide(child, child.place, [...rest, ...shared], isProject));
  }
  const name = isShelf(group.place) || isProject(only.place) ? only.place : owner;
  const below = divide(only, name, [...rest, ...shared], isProject);
  if (below.length > 1 || rest.length === 0 || isProject(only.place)) return below;
  return isShelf(group.place) && only.files.every((file) => partsOf(file).length > only.place.length) ? below : whole;
}

/** Sorts schema files into subgraphs, by where they lie and what they define. */
export function groupFiles(files: readonly Outline[], isProject: IsProject): Group[] {
  return files.some(({ isEntry }) => isEntry) ? divide({ place: [], files }, [], [], isProject) : [];
}
