import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { globSync } from "tinyglobby";
import { expect, it } from "vitest";
import { referencePages } from "../scripts/docs/pages.js";
import { repositoryRoot } from "./support/cli.js";

const read = (file: string) => readFileSync(join(repositoryRoot, file), "utf8");

it.each(Object.entries(referencePages()))("keeps %s up to date", (file, text) => {
  expect(read(file), "Run `npm run docs`.").toBe(text);
});

it("links only to files that exist", () => {
  const pages = globSync(["*.md", "docs/**/*.md", "examples/*/*.md"], { cwd: repositoryRoot });
  const links = pages.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!\w+:)([^)#\s]+)[^)]*\)/g)].map(([, target]) => ({ page, target })),
  );
  expect(links).not.toEqual([]);
  expect(links.filter(({ page, target }) => !existsSync(join(repositoryRoot, dirname(page), target)))).toEqual([]);
});

it("lists every page of the manual in the README", () => {
  const readme = read("README.md");
  expect(globSync("docs/*.md", { cwd: repositoryRoot }).filter((page) => !readme.includes(`](${page})`))).toEqual([]);
});
