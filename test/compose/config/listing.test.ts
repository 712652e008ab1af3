import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { readListing } from "../../../src/compose/config/listing.js";
import { loadProject } from "../../../src/compose/config/load-project.js";
import { diskTree } from "../../../src/compose/sources/file-tree.js";
import { scratchFolder, writeFiles } from "../../support/folder.js";

const configWith = (url, more = "") => `federation_version: =2.3.0
subgraphs:
  a:
    routing_url: ${url}
    schema:
      file: "*.graphql"
${more}`;

function project(config, files = {}) {
  const folder = scratchFolder({ "subgraphs.yaml": config, "a.graphql": "type Query { a: Int }", ...files });
  const cacheFolder = scratchFolder();
  const shelf = join(cacheFolder, "config");
  return {
    folder,
    /** An entry that is written again has a new inode. */
    entries: () => (existsSync(shelf) ? readdirSync(shelf).map((name) => statSync(join(shelf, name)).ino) : []),
    /** Loads through the cache, and holds the result to that of a load without it. */
    async load(env = {}) {
      const loaded = await loadProject(join(folder, "subgraphs.yaml"), { env, cacheFolder });
      expect(loaded).toEqual(await loadProject(join(folder, "subgraphs.yaml"), { env }));
      return loaded;
    },
  };
}

const urlOf = ({ value }) => value.subgraphs[0].url;

it("keeps what a config lists, with its warnings, and still finds the files that a glob matches now", async () => {
  const more = `  b:
    routing_url: http://b
    adapt: { prefix: B, hide: [Query.gone] }
    schema:
      sdl: |
        type Query { b: Int, gone: Int }
contracts: { public: { exclude: internal } }
lint: { TYPE_NAMES_SHOULD_BE_PASCAL_CASE: off }
`;
  const { folder, load, entries } = project(configWith("http://a", more));
  expect((await load()).diagnostics).toMatchObject([{ severity: "warning" }]);
  const kept = entries();
  expect(kept).toHaveLength(1);

  writeFiles(folder, { "more.graphql": "extend type Query { more: Int }" });
  expect((await load()).value.subgraphs[0].sources).toHaveLength(2);
  expect(entries()).toEqual(kept);

  writeFiles(folder, { "subgraphs.yaml": configWith("http://moved") });
  expect(urlOf(await load())).toBe("http://moved");
});

it.each([
  ["plainly", "${env.A_URL:-http://default}"],
  ["behind an escape", '"\\x24{env.A_URL:-http://default}"'],
])("follows a variable that is named %s", async (_how, url) => {
  const { load } = project(configWith(url));
  const urls = [];
  for (const A_URL of [undefined, "http://one", "http://two", "", "http://one"])
    urls.push(urlOf(await load({ A_URL })));
  expect(urls).toEqual(["http://default", "http://one", "http://two", "http://default", "http://one"]);
});

it("tells a variable that is empty from one that is not set", async () => {
  const { load } = project(configWith("http://a/${env.SUFFIX}"));
  expect(urlOf(await load({ SUFFIX: "" }))).toBe("http://a/");
  expect((await load()).diagnostics).toMatchObject([{ code: "CONFIG_VARIABLE_UNSET" }]);
});

it("follows a file that a value refers to", async () => {
  const { folder, load } = project(configWith("${file.url.txt}"), { "url.txt": "http://one" });
  expect(urlOf(await load())).toBe("http://one");
  writeFiles(folder, { "url.txt": "http://two" });
  expect(urlOf(await load())).toBe("http://two");
});

it.each([
  ["a header", configWith("http://a", "      introspection_headers: { Authorization: hunter2 }")],
  [
    "a running subgraph",
    "subgraphs: { a: { routing_url: 'http://a', schema: { subgraph_url: 'http://127.0.0.1:1/hunter2' } } }",
  ],
])("keeps nothing of a config that names %s", async (_what, config) => {
  const folder = scratchFolder({ "subgraphs.yaml": config });
  const cacheFolder = scratchFolder();
  const listing = await readListing(join(folder, "subgraphs.yaml"), { env: {}, files: diskTree, cacheFolder });
  expect(JSON.stringify(listing.value)).toContain("hunter2");
  expect(readdirSync(cacheFolder)).toEqual([]);
});
