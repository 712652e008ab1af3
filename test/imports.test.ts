import { readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { globSync } from "tinyglobby";
import { expect, it } from "vitest";
import { repositoryRoot } from "./support/cli.js";

const shared = ["artifact", "config", "diagnostics"];

/** For each part of src/, the other parts that it may import. The composer counts as a part. */
const allowed = {
  release: ["check", ...shared],
  types: ["check", ...shared],
  cli: ["types", "dev", "init", "release", "check", "compose", "gateway", ...shared],
  init: ["check", "compose", ...shared],
  index: ["check", "compose", "gateway", ...shared],
  dev: ["check", "compose", "gateway", ...shared],
  check: ["compose", ...shared],
  compose: ["@apollo/composition", ...shared],
  gateway: shared,
  artifact: ["config", "diagnostics"],
  config: ["diagnostics"],
  diagnostics: [],
};

const sources = globSync("**/*.ts", { cwd: join(repositoryRoot, "src") }).map((file) => ({
  file,
  text: readFileSync(join(repositoryRoot, "src", file), "utf8"),
}));

const partOf = (path: string) => path.split(/[/.]/)[0];

/** Static, type-only and dynamic imports, `require`, and the URL of a worker. */
function specifiersIn(text: string) {
  const pattern = /(?:\bfrom|\bimport|(?:\bimport|\brequire|\bnew URL|import\.meta\.url\))\()\s*["'`]([^"'`\s]+)["'`]/g;
  return [...text.matchAll(pattern)].map(([, specifier]) => specifier);
}

function wrongImportsIn({ file, text }) {
  return specifiersIn(text)
    .filter((specifier) => {
      const target = specifier.startsWith(".")
        ? partOf(posix.join(posix.dirname(file), specifier))
        : specifier.match(/^@apollo\/composition/)?.[0];
      return target && target !== partOf(file) && !allowed[partOf(file)]?.includes(target);
    })
    .map((specifier) => `${file} imports ${specifier}`);
}

it("has a rule for every part of the source", () => {
  expect(sources.map(({ file }) => file)).toContain("index.ts");
  expect(sources.map(({ file }) => file).filter((file) => !(partOf(file) in allowed))).toEqual([]);
});

it("imports one way, so that the gateway never loads the composer", () => {
  expect(sources.flatMap(wrongImportsIn)).toEqual([]);
});

it.each([
  'import { a } from "../compose/compose.js";',
  'import type { A } from "../check/a.js";',
  'export * from "../index.js";',
  'import "../cli/main.js";',
  'await import(\n  "../compose/compose.js"\n);',
  'await import("@apollo/composition/dist/hints.js");',
  'createRequire(import.meta.url)("@apollo/composition");',
  'new Worker(new URL("../compose/worker.js", import.meta.url));',
])("would catch %j in the gateway", (text) => {
  expect(wrongImportsIn({ file: "gateway/a.ts", text })).toHaveLength(1);
});

it("imports only packages that are installed with Graphweld, or are its optional peers", () => {
  const { dependencies, peerDependenciesMeta } = JSON.parse(readFileSync(join(repositoryRoot, "package.json"), "utf8"));
  const packages = sources
    .flatMap(({ text }) => [
      ...text.matchAll(/(?:^import |^(?:import|export|\}) .*?from |\bimport\(\s*)"((?:@[\w-]+\/)?\w[\w.-]*)["/]/gm),
    ])
    .map(([, name]) => name);
  expect(packages).toContain("commander");
  expect(packages.filter((name) => !(name in dependencies))).toEqual([]);

  // An import of a peer would fail without it, so the source only names them, and loads them from the user's project.
  const peers = sources.flatMap(({ text }) => text.match(/(?<=")@graphql-codegen\/[\w-]+(?=")/g) ?? []);
  expect(Object.fromEntries(peers.map((name) => [name, { optional: true }]))).toEqual(peerDependenciesMeta);
});
