import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { CommitTree } from "../../../../src/check/base/git/commit-tree.js";
import { diskTree } from "../../../../src/compose/sources/file-tree.js";
import { findFiles } from "../../../../src/compose/sources/find-files.js";
import { gitRepository } from "../../../support/git.js";

it("finds and decodes what the disk does", async () => {
  const files = {
    "s/a.graphql": "\ufefftype A\r\n",
    "s/wide.gql": Buffer.from("\ufefftype B", "utf16le"),
    "s/big.graphql": "#".repeat(300_000),
    "s/empty.graphql": "",
    's/[id]/é \t"q".graphql': "type C",
    "s/.hidden/d.graphql": "type D",
    "s/node_modules/e.graphql": "type E",
    "shared/deep/f.graphql": "type F",
  };
  const { cwd, commit } = gitRepository(files);
  const links = {
    "s/in": "../shared/deep",
    "s/g.graphql": "in/f.graphql",
    "s/up": "..",
    "s/loop": "loop",
    "s/dead.graphql": "none",
  };
  for (const [path, target] of Object.entries(links)) symlinkSync(target, join(cwd, path));

  const readAll = (tree) => {
    const patterns = [
      "s/*.{graphql,gql}",
      "s/**/*.graphql",
      "s/[id]/*",
      "*/in/*",
      "s/in/f.graphql",
      "s/.hidden/*",
      "s/node_modules/*",
      "s/A.*",
      "s/b.graphql",
      "s",
    ];
    return Promise.all(
      patterns.map(async (pattern) => {
        const found = await findFiles([{ pattern }], cwd, tree);
        return Promise.all(
          found.map(async (file) => {
            const read = file.ok ? await tree.readText(file.value.path, { maxBytes: 200_000 }) : file;
            return read.ok ? [read.value.file, read.value.text] : read.diagnostics;
          }),
        );
      }),
    );
  };
  const fromGit = await CommitTree.open(cwd, commit(), readAll);
  expect(fromGit).toEqual(await readAll(diskTree));
  expect(fromGit.map((found) => found.length)).toEqual([5, 5, 1, 1, 1, 1, 1, 1, 1, 1]);
});
