import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { bundleExplorer } from "../../scripts/bundle-explorer.js";
import { scratchFolder, writeFiles } from "../support/folder.js";

it("bundles only when a source changed or an output is gone, and keeps the licences", async () => {
  const root = scratchFolder({
    "package-lock.json": "{}",
    "explorer/main.tsx": 'import "./a.css"; import "@a/b";',
    "explorer/a.css": "a { color: red }",
    "explorer/icon.svg": "<svg/>",
    "explorer/notice.txt": "Fonts.",
    "node_modules/@a/b/package.json": '{ "name": "@a/b", "version": "1.0.0", "license": "MIT" }',
    "node_modules/@a/b/index.js": "console.log(1);",
    "node_modules/@a/b/LICENSE.md": "Keep this notice.",
  });
  const output = (file: string) => readFileSync(join(root, "dist/explorer", file), "utf8");

  expect(await bundleExplorer(root)).toBe(true);
  expect(output("licenses.txt")).toContain("@a/b 1.0.0 (MIT)\n\nKeep this notice.");
  expect(await bundleExplorer(root)).toBe(false);

  writeFiles(root, { "explorer/a.css": "a { color: tan }" });
  await bundleExplorer(root);
  expect(output("app.css")).toContain("tan");

  rmSync(join(root, "dist/explorer/app.js"));
  await bundleExplorer(root);
  expect(output("app.js")).toContain("console.log(1)");
});
