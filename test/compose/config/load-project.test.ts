import { resolve } from "node:path";
import { describe, expect, it } from "vitest";
import { COMPOSER_VERSION } from "../../../src/compose/config/federation-version.js";
import { loadProject } from "../../../src/compose/config/load-project.js";
import type { FileTree } from "../../../src/compose/sources/file-tree.js";
import { succeed } from "../../../src/diagnostics/diagnostic.js";
import { configWith, load, placesOf, SDL, unwrap } from "../../support/inputs.js";

const inline = configWith("sdl: scalar A");
const loadConfig = (yaml: string, env = {}) => load({ "subgraphs.yaml": yaml }, env);
const withUrl = (url: string) => loadConfig(inline.replace("http://a.test", url));

/** A project that exists only in memory, where any file but the config holds `text`. */
function memoryTree(config: string, text: string): FileTree {
  return {
    readText: async (file) => succeed({ file, text: file.endsWith(".yaml") ? config : text }),
    entryAt: async (path) => (path.includes("*") ? undefined : { isFolder: !path.includes("."), identity: path }),
    namesIn: async () => [],
    glob: async (folder) => ["a", "b", "c", "d", "e"].map((name) => resolve(folder, `${name}.graphql`)),
  };
}

describe("federation_version", () => {
  const loadVersion = (version: string) => loadConfig(`federation_version: ${version}\n${inline}`);

  it.each(["2", '"2"', "latest-2", `=${COMPOSER_VERSION}`, `v${COMPOSER_VERSION}`, "~"])(
    "accepts %s",
    async (version) => {
      expect(await loadVersion(version)).toMatchObject({ ok: true, diagnostics: [] });
    },
  );

  it.each(["=2.9.3", "v2.9.3", "2.10", "2.0", "=2.10.0-preview.3", "1", "latest-1", "latest-0", "=0.36.0"])(
    "warns of %s, naming both versions",
    async (version) => {
      const { ok, diagnostics } = await loadVersion(version);
      expect({ ok, diagnostics }).toMatchObject({ ok: true, diagnostics: [{ severity: "warning" }] });
      expect(diagnostics[0].message).toContain(` ${version}`);
      expect(diagnostics[0].message).toContain(COMPOSER_VERSION);
    },
  );

  it.each([
    ["=2.99.0", "FEDERATION_VERSION_UNSUPPORTED"],
    ["2.100", "FEDERATION_VERSION_UNSUPPORTED"],
    ["3", "FEDERATION_VERSION_UNSUPPORTED"],
    ["two", "CONFIG_INVALID"],
  ])("refuses %s", async (version, code) => {
    const outcome = await loadVersion(version);
    expect([outcome.ok, ...placesOf(outcome)]).toEqual([false, `${code} subgraphs.yaml:1:21`]);
  });
});

describe("routing_url", () => {
  it.each(["", '""', "${env.UNSET:-}"])("may be left to gateway.yaml with %j", async (url) => {
    const outcome = await withUrl(url);
    expect(unwrap(outcome).subgraphs[0].url).toBe("");
    expect(outcome.diagnostics).toMatchObject([{ code: "ROUTING_URL_MISSING", severity: "info" }]);
  });

  it("keeps an address that only other routers serve, with a warning", async () => {
    const outcome = await withUrl("unix:///run/a.sock");
    expect(unwrap(outcome).subgraphs[0].url).toBe("unix:///run/a.sock");
    expect(outcome.diagnostics).toMatchObject([{ code: "ROUTING_URL_UNSERVABLE", severity: "warning" }]);
  });

  it.each(["http://me:hunter2@a.test", "ws://me:hunter2@a.test", "http://a.test/?api_key=hunter2", "a.test:4001"])(
    "refuses %s",
    async (url) => {
      const outcome = await withUrl(url);
      expect(placesOf(outcome)).toEqual(["CONFIG_INVALID subgraphs.yaml:3:18"]);
      expect(JSON.stringify(outcome)).not.toContain("hunter2");
    },
  );
});

describe("subgraphs.yaml", () => {
  it("takes odd names, and orders subgraphs by them", async () => {
    const names = ["007", "1.10", "10", "9", "constructor", "my graph/é", "null", "toString", "true"];
    const entries = names.toReversed().map((name) => `  ${name}: { schema: { sdl: scalar A } }\n`);
    expect(unwrap(await loadConfig(`subgraphs:\n${entries.join("")}`)).subgraphs.map(({ name }) => name)).toEqual(
      names,
    );
  });

  it.each([
    ["", "subgraphs.yaml is empty, so subgraphs is missing"],
    ["# later\n", "subgraphs.yaml holds only comments"],
    [configWith("file: *.graphql"), "Put a glob in quotes"],
    [`graph_ref: shop@current\n${inline}`, "graph_ref needs Apollo's registry"],
    ["subgraphs:", "subgraphs lists no subgraph"],
    ["subgraphs:\n  - name: a", "subgraphs must be a mapping"],
    ["subgraphs:\n  a:", "subgraphs.a.schema is missing"],
    ["subgraphs:\n  a: { schema: a.graphql }", "Its keys: file, sdl, subgraph_url"],
    ['subgraphs:\n  "": { schema: { sdl: a } }', "a name that is empty"],
    [configWith(), "names no source"],
    [configWith("file: []"), "must not be empty"],
    [configWith("file: { a: b }"), "must be text or a list"],
    [configWith('file: "a\\b.graphql"'), "backslash"],
    [configWith("fiel: a.graphql"), "Did you mean file?"],
    [configWith("file: a", "routing_url: http://b.test"), "routing_url belongs under subgraphs.a."],
    [`${configWith()}    file: a.graphql`, "file belongs under subgraphs.a.schema."],
    [configWith("graphref: shop@current", "subgraph: a"), "rover subgraph fetch"],
    [configWith("subgraph_url: http://a.test", "introspection_timeout: 30"), "needs a unit"],
    [configWith("subgraph_url: http://a.test", 'introspection_headers: { A: "b\\nC: d" }'), "line break"],
    [configWith("subgraph_url: http://a.test", "introspection_headers: { a b: c }"), "not a valid header name"],
  ])("gives one clear error for %j", async (yaml, words) => {
    const { ok, diagnostics } = await loadConfig(yaml);
    expect(ok).toBe(false);
    expect(diagnostics.map(({ message, help }) => `${message} ${help}`)).toEqual([expect.stringContaining(words)]);
  });

  it.each(["subgraph_url: http://127.0.0.1:1", "graphref: a@b", "sdl: scalar B"])(
    "reads the file, as Rover does, and warns of %s beside it",
    async (line) => {
      const outcome = await load({ "subgraphs.yaml": configWith(line, "file: a.graphql"), "a.graphql": SDL });
      expect(unwrap(outcome).subgraphs[0].sources).toMatchObject([{ text: SDL }]);
      expect(placesOf(outcome)).toEqual(["CONFIG_KEY_UNUSED subgraphs.yaml:5:7"]);
    },
  );

  it("points to Rover's config when that is what the folder has", async () => {
    const { diagnostics } = await load({ "supergraph.yaml": inline });
    expect(diagnostics).toMatchObject([
      { code: "FILE_NOT_FOUND", help: expect.stringMatching(/--config .*supergraph.yaml/) },
    ]);
  });

  it("reports the faults of every subgraph in one run", async () => {
    const entries = ["a", "b"].map((name) => `  ${name}: { routing_url: "http://a.test", schema: { file: ${name} } }`);
    const outcome = await load({
      "subgraphs.yaml": `federation_version: 3\nsubgraphs:\n${entries.join("\n")}`,
      b: "<<<<<<< HEAD\n",
    });
    expect(placesOf(outcome)).toEqual([
      "FEDERATION_VERSION_UNSUPPORTED subgraphs.yaml:1:21",
      "FILE_NOT_FOUND subgraphs.yaml:3:54",
      "MERGE_CONFLICT b:1:1",
    ]);
  });
});

describe("another file tree", () => {
  it("supplies the config, included files, globs and schemas", async () => {
    const config = "subgraphs:\n  a: { schema: { file: '*.graphql' } }\n  b: { schema: { sdl: '${file.b.txt}' } }";
    const { subgraphs } = unwrap(await loadProject("/nowhere/subgraphs.yaml", { files: memoryTree(config, SDL) }));
    expect(subgraphs.map(({ sources }) => sources.map(({ text }) => text))).toEqual([Array(5).fill(SDL), [SDL.trim()]]);
  });

  it("is held to the limit on a whole project", async () => {
    const files = memoryTree(configWith("file: '*.graphql'"), "#".repeat(30 * 1024 * 1024));
    expect(placesOf(await loadProject("/nowhere/subgraphs.yaml", { files }))).toEqual(["PROJECT_TOO_LARGE"]);
  });
});
