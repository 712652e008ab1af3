import { relative, sep } from "node:path";
import { stringify } from "yaml";
import type { Contract } from "../artifact/artifact.js";

export interface NewFile {
  /** Absolute. */
  readonly path: string;
  readonly text: string;
  /** The folder that it must stay in, with links followed. */
  readonly within: string;
  readonly mode?: number | undefined;
}

/** A file that looked like a schema by its name, and is in no subgraph. */
export interface SkippedFile {
  readonly file: string;
  readonly reason: string;
}

/** What one source of subgraphs gives, before anything is written. */
export interface Draft {
  /** The text of `subgraphs.yaml`, without the line for editors. */
  readonly config: string;
  readonly subgraphs: readonly string[];
  /** The config needs no variable and no running server. */
  readonly selfContained: boolean;
  readonly mode?: number;
  readonly files?: readonly NewFile[];
  readonly skipped?: readonly SkippedFile[];
}

export interface DraftSubgraph {
  readonly name: string;
  /** Empty when it is not known. */
  readonly url: string;
  /** Paths or globs from the config's folder. Without any, the schema is fetched from `url`. */
  readonly files: readonly string[];
  /** Present for a plain service. */
  readonly adapt?: object | undefined;
}

/** A relative path with forward slashes. Empty for the folder itself. */
export function pathFrom(folder: string, path: string): string {
  return relative(folder, path).split(sep).join("/");
}

/** The same with a leading dot, so that no name can be taken for an exclusion or a flag. */
export function dottedPathFrom(folder: string, path: string): string {
  const plain = pathFrom(folder, path);
  return /^\.\.(\/|$)/.test(plain) ? plain : `./${plain}`;
}

/** Text that the config reader will not expand. */
export function literal(text: string): string {
  return text.replaceAll("${", () => "$${");
}

/** Gives each name a form that no earlier one has, even where the file system ignores case. */
export function distinctNames(): (name: string) => string {
  const taken = new Set<string>();
  return (name) => {
    let unique = name;
    for (let count = 2; taken.has(unique.toLowerCase()); count++) unique = `${name}-${count}`;
    taken.add(unique.toLowerCase());
    return unique;
  };
}

function entryOf({ url, files, adapt }: DraftSubgraph): object {
  const paths = files.map(literal);
  const schema = paths.length === 0 ? { subgraph_url: literal(url) } : { file: paths.length > 1 ? paths : paths[0] };
  return { routing_url: literal(url) || undefined, schema, adapt: adapt && JSON.parse(literal(JSON.stringify(adapt))) };
}

function filterOf({ include, exclude }: Contract): object {
  const listed = (tags: readonly string[]) => (tags.length > 0 ? tags.map(literal) : undefined);
  return { include: listed(include), exclude: listed(exclude) };
}

export function draftOf(subgraphs: readonly DraftSubgraph[], contract?: Contract): Draft {
  const entries = new Map(subgraphs.map((subgraph) => [subgraph.name, entryOf(subgraph)]));
  const contracts = contract && { [contract.name]: filterOf(contract) };
  return {
    config: stringify({ federation_version: 2, subgraphs: entries, contracts }, { lineWidth: 0, compat: "yaml-1.1" }),
    subgraphs: [...entries.keys()],
    selfContained: subgraphs.every(({ files }) => files.length > 0),
  };
}
