import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { expect, it } from "vitest";
import { createArtifact } from "../../../src/artifact/artifact.js";
import { cacheFileFor, readCached, writeCached } from "../../../src/check/base/base-cache.js";
import { succeed } from "../../../src/diagnostics/diagnostic.js";
import { scratchFolder } from "../../support/folder.js";
import { projectOf } from "../../support/graph.js";

const composed = succeed(createArtifact("type Query {\n  a: Int\n}", []));

it("gives back an entry unless it is damaged", async () => {
  const file = cacheFileFor(projectOf({ a: "scalar A" }), scratchFolder());
  await writeCached(file, composed);
  expect(await readCached(file)).toEqual(composed);
  writeFileSync(file, readFileSync(file, "utf8").replace("Int", "ID"));
  expect(await readCached(file)).toBeUndefined();
});

it("keeps eight different projects", async () => {
  const folder = scratchFolder();
  for (let index = 0; index < 10; index++)
    await writeCached(cacheFileFor(projectOf({ a: `scalar A${index}` }), folder), composed);
  expect(readdirSync(folder)).toHaveLength(8);
});
