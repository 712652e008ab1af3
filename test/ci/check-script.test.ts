import { join } from "node:path";
import { expect, it } from "vitest";
import { breakingBranch, ciFile, installGraphweld, runInJob } from "../support/ci.js";
import { bin } from "../support/cli.js";

const runScript = (cwd: string, args: string[], env = {}) => runInJob("sh", [ciFile("check.sh"), ...args], cwd, env);

it.each([
  ["a full clone", []],
  ["a shallow clone of one branch", ["--depth=1"]],
])("compares with the merge base in %s", async (_clone, flags) => {
  const origin = breakingBranch();
  const cwd = installGraphweld(join(origin.clone(...flags).cwd, "graph"));
  const { status, stdout } = await runScript(cwd, ["main", "--format", "json"]);

  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({
    base: { commit: origin.mergeBase },
    changes: [{ code: "FIELD_REMOVED", coordinate: "Query.age" }],
  });
});

it.each([
  [[], bin, "Name the branch"],
  [["--upload-pack=touch x"], bin, "Name the branch"],
  [["main:refs/heads/other"], bin, "not the name of a branch"],
  [["missing"], bin, "Could not fetch missing from origin"],
  [["main"], "", "Install the project's dependencies"],
])("refuses %j with status 2", async (args, GRAPHWELD, message) => {
  const result = await runScript(breakingBranch().clone().cwd, args, { GRAPHWELD });
  expect(result).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});
