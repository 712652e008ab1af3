import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fromMarkdown } from "mdast-util-from-markdown";
import { globSync } from "tinyglobby";
import { repositoryRoot } from "../support/cli.js";

export const read = (file: string) => readFileSync(join(repositoryRoot, file), "utf8");

export const pages = globSync(["*.md", "docs/**/*.md", "examples/*/*.md"], { cwd: repositoryRoot }).sort();

const flatten = (node) => [node, ...(node.children ?? []).flatMap(flatten)];
const nodes = pages.flatMap((page) =>
  flatten(fromMarkdown(read(page))).map((node) => ({ ...node, page, place: `${page}:${node.position.start.line}` })),
);

/** Every Markdown node of a type, at any depth of any page, with its `page` and `place`. */
export const nodesOf = (type: string) => nodes.filter((node) => node.type === type);

export const textOf = (node) =>
  flatten(node)
    .map(({ value }) => value ?? "")
    .join("");

/** The commands of a shell sample, with continued lines joined. */
export const linesOf = (script: string) => script.replaceAll("\\\n", " ").split("\n").filter(Boolean);
