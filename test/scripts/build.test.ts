import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { isInstalled } from "../../scripts/install.js";
import { removeStaleOutput } from "../../scripts/stale-output.js";
import { repositoryRoot } from "../support/cli.js";
import { scratchFolder } from "../support/folder.js";

const a = { "node_modules/a": { version: "1.0.0" } };
const tool = { "node_modules/tool": { version: "2.0.0", dev: true } };
const lock = { "": { version: "0.1.0" }, ...a, ...tool, "node_modules/mac-only": { version: "1.0.0", optional: true } };

it.each([
  ["complete", { ...a, ...tool }, true],
  ["missing", {}, false],
  ["without dev dependencies", a, false],
  ["older than the lock file", { ...tool, "node_modules/a": { version: "0.9.0" } }, false],
])("knows whether to install when node_modules is %s", (_, packages, installed) => {
  const root = scratchFolder({
    "package-lock.json": JSON.stringify({ packages: lock }),
    ...Object.fromEntries(
      Object.entries(packages).map(([path, entry]) => [`${path}/package.json`, JSON.stringify(entry)]),
    ),
  });
  expect(isInstalled(root)).toBe(installed);
});

it("removes compiled files whose source is gone, and only those", () => {
  const files = [
    "src/a/kept.ts",
    "dist/a/kept.js",
    "dist/a/kept.d.ts",
    "dist/a/old.js",
    "dist/a.js",
    "dist/old/b.d.ts",
  ];
  const root = scratchFolder(Object.fromEntries(files.map((file) => [file, ""])));

  removeStaleOutput(join(root, "src"), join(root, "dist"));

  expect(readdirSync(join(root, "dist"))).toEqual(["a"]);
  expect(readdirSync(join(root, "dist/a")).sort()).toEqual(["kept.d.ts", "kept.js"]);
});

it("has a lock file that matches package.json and works with any registry", () => {
  const read = (file: string) => JSON.parse(readFileSync(join(repositoryRoot, file), "utf8"));
  const { dependencies, devDependencies } = read("package.json");
  const { packages } = read("package-lock.json");

  expect(packages[""]).toMatchObject({ dependencies, devDependencies });
  expect(Object.keys(packages).filter((path) => packages[path].resolved)).toEqual([]);
});
