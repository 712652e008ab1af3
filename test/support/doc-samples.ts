import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fromMarkdown } from "mdast-util-from-markdown";
import { repositoryRoot } from "./cli.js";

/** The code blocks of a page of the manual, or of one of its second-level sections, in order. */
export function codeBlocksOf(page: string, section?: string) {
  const text = readFileSync(join(repositoryRoot, page), "utf8");
  const part = section ? text.split(/^(?=## )/m).find((part) => part.startsWith(`## ${section}\n`)) : text;
  return fromMarkdown(part).children.filter(({ type }) => type === "code");
}

/** The blocks whose first line is a comment that names a file, by that name. */
export function filesShownIn(blocks): Record<string, string> {
  const named = blocks.map(({ value }) => [/^(?:#|\/\/) (\S+\.\w+)\n/.exec(value)?.[1], `${value}\n`]);
  return Object.fromEntries(named.filter(([name]) => name));
}
