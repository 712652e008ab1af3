import { existsSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, it } from "vitest";
import { referencePages } from "../../scripts/docs/pages.js";
import { repositoryRoot } from "../support/cli.js";
import { nodesOf, pages, read, textOf } from "./manual.js";

it.each(Object.entries(referencePages()))("keeps %s up to date", (file, text) => {
  expect(read(file), "Run `npm run docs`.").toBe(text);
});

const anchorOf = (heading) =>
  textOf(heading)
    .toLowerCase()
    .replace(/[^\w -]/g, "")
    .replaceAll(" ", "-");

it("links only to files and headings that exist", () => {
  const anchors = new Set(nodesOf("heading").map((heading) => `${heading.page}#${anchorOf(heading)}`));
  const links = [...nodesOf("link"), ...nodesOf("image")].filter(({ url }) => !/^\w+:/.test(url));
  const broken = links.filter(({ page, url }) => {
    const [path, anchor] = url.split("#");
    const file = path ? posix.join(posix.dirname(page), path) : page;
    return anchor ? !anchors.has(`${file}#${anchor}`) : !existsSync(join(repositoryRoot, file));
  });
  expect(links).not.toEqual([]);
  expect(broken.map(({ place, url }) => `${place}: ${url}`)).toEqual([]);
});

it("lists every page of the manual and every example in the README", () => {
  const readme = read("README.md");
  expect(pages.filter((page) => page.includes("/") && !readme.includes(`](${page})`))).toEqual([]);
});
