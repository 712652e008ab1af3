import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { breakingBranch, ciYaml, installGraphweld, runInJob } from "../support/ci.js";

const { script, artifacts } = ciYaml("gitlab/job.yml")["graphweld-check"];

async function runJob(root: string, env = {}) {
  const cwd = installGraphweld(join(root, "graph"));
  const { status } = await runInJob("sh", ["-ec", script.join("\n")], cwd, { CI_PROJECT_DIR: root, ...env });
  const read = (file: string) => readFileSync(join(root, file), "utf8");
  return { status, quality: JSON.parse(read(artifacts.reports.codequality)), markdown: read(artifacts.paths[0]) };
}

it("fails a breaking merge request, and leaves the artifacts that it declares", async () => {
  const { cwd, mergeBase } = breakingBranch();
  expect(await runJob(cwd, { CI_MERGE_REQUEST_DIFF_BASE_SHA: mergeBase })).toMatchObject({
    status: 1,
    quality: [{ check_name: "FIELD_REMOVED", location: { path: "graph/users.graphql", lines: { begin: 2 } } }],
    markdown: expect.stringContaining("check failed"),
  });
});

it("leaves an empty report on the default branch, for GitLab to compare with", async () => {
  expect(await runJob(breakingBranch().cwd)).toMatchObject({ status: 0, quality: [] });
});
