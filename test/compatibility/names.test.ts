import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { promisify } from "node:util";
import { expect, it } from "vitest";
import { repositoryRoot } from "../support/cli.js";

it("still has every public name in names.txt", { timeout: 180_000 }, async () => {
  const listed = readFileSync(new URL("names.txt", import.meta.url), "utf8")
    .trimEnd()
    .split("\n");
  const { stdout } = await promisify(execFile)(process.execPath, ["scripts/names.js", "--print"], {
    cwd: repositoryRoot,
  });
  const current = new Set(stdout.split("\n"));
  expect(
    listed.filter((name) => !current.has(name)),
    "Users depend on these. Bring them back.",
  ).toEqual([]);
  expect([...new Set(listed.map((name) => name.split(" ")[0]))].join(" ")).toBe(
    "code command config export flag header json metric route type variable",
  );
});
