import fc from "fast-check";
import { expect, it } from "vitest";
import { renderers } from "../../../src/cli/output/render.js";
import { markdownNodes, sarifRun, workflowCommands, workspace } from "../../support/formats.js";
import { changeWith, conflict, placeAt, reportOf } from "../../support/reports.js";

const attacks = [
  ...["\n", "\r", "\n\n", " ", " ", "\t", "\n    ", "\u2028", "\u0085", "\u200b", "\u202e", "\ud800", "\0"],
  ...["\n::error::x", "::", ":", "\n ::add-mask::x", "##[error]", "##", "#", "[", "%0A", "%", ",line=9", "##vso[x]"],
  ...["\u001b[2J", "\u009b2J", "\u001b]8;;http://evil.test\u0007", "\b"],
  ...["`", "``", "```", "\n```\n", "~~~", "\\", "*a*", "_a_", "~~a~~", "# a", "> a", "- a", "1. a", "1)", "---", "|"],
  ...["<b>", "</details>", "<!--", "-->", "&#64;bob", "[a](http://evil.test)", "![a](b)", "[a]: b", "[^1]", "[x]"],
  ...["http://evil.test", "www.evil.test", "bob@evil.test", "@bob", "@acme/team", "#12", "GH-12", "acme/shop#1"],
  ...["deadbeef", "1234567", "a5c3785ed8d6", ":tada:", "$x$", "{0}", "word", "."],
];
const hostile = fc.array(fc.constantFrom(...attacks), { minLength: 1, maxLength: 6 }).map((parts) => parts.join(""));

/** A finding of every kind, with the given text wherever a user's text can be. */
function reportWith([a, b, c]: string[]) {
  const place = placeAt(a, 3, { subgraph: b, label: c, excerpt: { text: a + b, start: a.length, length: 1 } });
  const shared = { message: a, coordinate: b, locations: [place] };
  const change = changeWith({ ...shared, from: c, operations: [{ name: c, location: placeAt(b, 1) }] });
  const changes = [
    change,
    { ...change, status: "approved", reason: c },
    { ...change, status: "unused", message: b },
    { ...change, status: "passing", criticality: "dangerous", message: c },
    { ...change, status: "passing", criticality: "safe" },
  ];
  const diagnostics = ["error", "warning"].map((severity) => ({ ...conflict, ...shared, severity, query: b, help: c }));
  return { ...reportOf(changes, diagnostics), summary: c };
}

function forHostileText(format: string, holds: (output: string, texts: string[]) => void) {
  const property = fc.property(fc.tuple(hostile, hostile, hostile), (texts) => {
    // A path that exists on disk is well-formed.
    const pathOf = (file: string) => workspace.pathOf(file)?.toWellFormed();
    const options = { command: "check", allHints: true, workspace: { config: texts[1].toWellFormed(), pathOf } };
    const output = renderers[format](reportWith(texts), options);
    expect(output).not.toMatch(/(?![\n\t])[\p{Cc}\p{Cs}\u2028-\u202e]|##vso\[/u);
    if (format !== "github") expect(workflowCommands(output)).toEqual([]);
    holds(output, texts);
  });
  fc.assert(property, { seed: 3, numRuns: 150 });
}

function expectOnlyText(nodes, allowed: string[]) {
  const types = ["root", "paragraph", "text", "inlineCode", ...allowed];
  expect(nodes.filter(({ type }) => !types.includes(type))).toEqual([]);
  const texts = nodes.filter(({ type }) => type === "text").map(({ value }) => value);
  expect(texts.filter((text) => /[@#$<]|:\w+:/.test(text))).toEqual([]);
}

it("keeps a user's text out of a runner's and a terminal's reach in text", () => {
  forHostileText("text", (output) => expect(output).toContain("error[FIELD_REMOVED]"));
});

it("keeps every value exact in JSON", () => {
  forHostileText("json", (output, [message, , reason]) => {
    expect(JSON.parse(output).changes[1]).toMatchObject({ message, reason });
  });
});

it("gives the same workflow commands whatever the text", () => {
  forHostileText("github", (output) => {
    const commands = workflowCommands(output);
    expect(commands.map(({ name }) => name)).toEqual(["error", "error", "warning", "warning", "notice", "warning"]);
    expect(commands.filter(({ file, line }) => file && line !== "3")).toEqual([]);
    expect(output.split("\n")).toHaveLength(7);
  });
});

it("gives Markdown the same structure whatever the text, with no link, mention or reference", () => {
  const structureOf = (nodes) =>
    nodes.filter(({ type }) => !["paragraph", "text", "inlineCode"].includes(type)).map(({ type }) => type);
  const options = { command: "check", workspace };
  const expected = structureOf(markdownNodes(renderers.markdown(reportWith(["a", "b", "c"]), options)));
  forHostileText("markdown", (output) => {
    const nodes = markdownNodes(output);
    expect(structureOf(nodes)).toEqual(expected);
    expectOnlyText(nodes, ["html", "heading", "list", "listItem", "strong", "code"]);
  });
});

it("gives valid SARIF whose messages hold no link, placeholder or markup", () => {
  forHostileText("sarif", (output) => {
    const { results } = sarifRun(output);
    expect(results).toHaveLength(6);
    for (const { text } of results.map(({ message }) => message)) {
      expect(text.replace(/\{\{|\}\}/g, "")).not.toMatch(/\]\(|[{}]/);
    }
    expectOnlyText(markdownNodes(results[0].message.markdown), []);
  });
});

it("gives GitLab one line for each finding", () => {
  forHostileText("gitlab", (output) => {
    expect(JSON.parse(output).map(({ description }) => /(?!\t)\p{Cc}/u.test(description))).toEqual(
      Array(6).fill(false),
    );
  });
});

it("would notice a mention, a reference or a command", () => {
  expect(markdownNodes("@bob #12 deadbeef1 www.evil.test").filter(({ type }) => type === "link")).toHaveLength(4);
  expect(workflowCommands(" ::error::x\na ##[group]")).toHaveLength(2);
});
