import { expect, it } from "vitest";
import { renderMarkdown } from "../../../src/cli/output/markdown.js";
import { prose } from "../../../src/cli/output/markdown-text.js";
import { workspace } from "../../support/formats.js";
import { changeWith, conflict, placeAt, reportOf, safeChange } from "../../support/reports.js";

const render = (report, more = {}) => renderMarkdown(report, { command: "check", workspace, ...more });
const many = (count: number, make) => Array.from({ length: count }, (_, index) => make(`f${index}`));

it("starts with a marker and the verdict, and puts what fails before what is safe", () => {
  const markdown = render(reportOf([safeChange("born"), changeWith()]));
  expect(markdown).toMatch(/^<!-- graphweld check \w{12} -->\n## ❌ Graphweld check failed/);
  expect(markdown).toMatch(/Failing changes \(1\).*graph\/users.graphql:4:3.*Safe changes \(1\).*<\/details>\n$/s);
});

it("keeps its marker from run to run, and has another for another graph or command", () => {
  const markerOf = (...args) => render(...args).split("\n")[0];
  const marker = markerOf(reportOf([]));
  expect(markerOf(reportOf([changeWith()]))).toBe(marker);
  expect(markerOf(reportOf([]), { command: "lint" })).not.toBe(marker);
  expect(markerOf(reportOf([]), { workspace: { ...workspace, config: "b.yaml" } })).not.toBe(marker);
});

it("drops safe changes before a failing one, and counts them", () => {
  const markdown = render(reportOf([...many(3000, safeChange), changeWith()]));
  const shown = markdown.match(/was added/g).length;
  expect(Buffer.byteLength(markdown)).toBeLessThan(65_536);
  expect(markdown).toContain("Fix: Restore it");
  expect(markdown).toContain(`</details>\n\n**Left out for lack of room: ${3000 - shown} safe changes.**`);
});

it("names every failing change before it gives the details of any", () => {
  const markdown = render(reportOf(many(300, (name) => changeWith({ message: `${name} was removed.` }))));
  expect(markdown.match(/was removed/g)).toHaveLength(300);
  expect(markdown.match(/Fix:/g).length).toBeLessThan(300);
  expect(markdown).not.toContain("Left out");
});

it.each(["語", "`", "@ a ", "##[", "😀"])("stays within a comment's limit when every text is a flood of %s", (unit) => {
  const text = unit.repeat(30_000);
  const locations = many(20, () => placeAt(text, 1, { label: text }));
  const huge = { ...conflict, message: text, query: text, help: text, locations };
  const markdown = render({ ...reportOf([], Array(100).fill(huge)), summary: `${text}\n`.repeat(9) });
  expect(Buffer.byteLength(markdown)).toBeLessThan(65_536);
  expect(markdown).toContain("FIELD_TYPE_MISMATCH");
});

it.each([
  ["User.age is Int in users, not String!.", "`User.age` is Int in users, not `String!`."],
  ['Add @key(fields: "id") to it.', 'Add `@key(fields: "id")` to it.'],
  ["Run `graphweld check --help`.", "Run `graphweld check --help`."],
  ["It's a non-null field (2 uses).", "It's a non-null field (2 uses)."],
])("writes %j so that it reads as a sentence", (text, markdown) => {
  expect(prose(text)).toBe(markdown);
});
