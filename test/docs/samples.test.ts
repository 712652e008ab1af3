import { spawnSync } from "node:child_process";
import { transformSync } from "esbuild";
import { parse } from "graphql";
import { expect, it } from "vitest";
import { callsIn, faultsOfCall } from "./command-lines.js";
import { linesOf, nodesOf } from "./manual.js";
import { faultsOfYaml } from "./yaml-samples.js";

const callFaults = (lines: string[], whole: boolean) =>
  lines.flatMap(callsIn).flatMap((call) => faultsOfCall(call, { whole }));

/** A check from a parser that throws. */
const parsedBy = (parser) => (text: string) => {
  parser(text);
  return [];
};

function shellFaults(text: string) {
  const { status, stderr } = spawnSync("sh", ["-n"], { input: text, encoding: "utf8" });
  return status === 0 ? callFaults(linesOf(text), true) : [`not shell: ${stderr}`];
}

const isJsonLines = (text: string) => text.split("\n").every((line) => /^\{.*\}$/.test(line));

/** What a command prints, or its synopsis. A sample of anything else needs its language. */
const OUTPUT = /^(?:(?:error|warning|info|breaking|dangerous|safe)\[\w+\]: |graphweld \w+ \[options\])/;
const DIAGRAM = /─▶/;

/** The first line of what a channel's signature covers, which only looks like a command. */
const SIGNED_LINE = "graphweld channel";

const checks = {
  yaml: faultsOfYaml,
  graphql: parsedBy(parse),
  json: parsedBy((text) => (isJsonLines(text) ? text.split("\n") : [text]).map((each) => JSON.parse(each))),
  js: parsedBy((text) => transformSync(text, { loader: "js" })),
  ts: parsedBy((text) => transformSync(text, { loader: "ts" })),
  diff: parsedBy((text) => transformSync(text.replace(/^-.*\n/gm, "").replace(/^\+/gm, ""), { loader: "js" })),
  sh: shellFaults,
  console: (text) => shellFaults(text.match(/(?<=^\$ ).*/gm).join("\n")),
  text: (text) => (OUTPUT.test(text) || DIAGRAM.test(text) ? [] : ["unknown kind of sample: give its language"]),
};

async function faultsOf({ lang, value }): Promise<string[]> {
  const check = checks[lang ?? "text"];
  try {
    return check ? await check(value) : [`no check for ${lang}`];
  } catch (error) {
    return [error.message];
  }
}

const samples = nodesOf("code");

it.each(samples.map((sample) => [sample.place, sample]))("shows a valid sample at %s", async (_, sample) => {
  expect(await faultsOf(sample)).toEqual([]);
});

it("names only real commands and flags in prose", () => {
  const mentions = nodesOf("inlineCode").filter(({ value }) => value !== SIGNED_LINE && callsIn(value).length > 0);
  expect(mentions.length).toBeGreaterThan(20);
  expect(mentions.flatMap(({ place, value }) => callFaults([value], false).map((f) => `${place}: ${f}`))).toEqual([]);
});

it.each([
  ["yaml", "# gateway.yaml\nlimits: { max_deep: 3 }", /max_deep/],
  ["yaml", "limits: { max_depth: many }", /max_depth/],
  ["yaml", "# subgraphs.yaml\nlint: { NO_SUCH_RULE: error }", /NO_SUCH_RULE/],
  ["yaml", "subgraphs: { a: { schema: { path: a.graphql } } }", /path/],
  ["yaml", "format: 1\nchanges: []", /reason/],
  ["yaml", "- uses: ./node_modules/graphweld/ci/github\n  with: { bass: main }", /no input bass/],
  ["yaml", "colour: red", /unknown kind/],
  ["graphql", "type A {", /Syntax Error/],
  ["json", '{ "a": 1, }', /JSON/],
  ["js", "export default {", /Transform failed/],
  ["sh", "echo 'open", /not shell/],
  ["sh", "graphweld compose && npx graphweld weld", /no command weld/],
  ["sh", "node bin/graphweld.js check \\\n  --bass main", /no flag --bass/],
  ["sh", "graphweld compose --format xml # a comment", /no choice xml/],
  ["sh", "graphweld compose extra", /surplus extra/],
  ["sh", "graphweld diff a.json > out", /missing new/],
  ["console", "$ graphweld serve --port\nListening", /needs a value/],
  [null, "limits: {}", /unknown kind/],
  ["toml", "a = 1", /no check/],
])("finds the fault in the %s sample %j", async (lang, value, fault) => {
  expect((await faultsOf({ lang, value })).join("\n")).toMatch(fault);
});
