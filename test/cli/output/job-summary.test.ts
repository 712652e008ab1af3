import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { appendJobSummary } from "../../../src/cli/output/job-summary.js";
import { scratchFolder } from "../../support/folder.js";
import { workspace } from "../../support/formats.js";
import { changeWith, reportOf } from "../../support/reports.js";

const LIMIT = 1024 * 1024;

async function appendAfter(used: number) {
  const file = join(scratchFolder({ summary: "x".repeat(used) }), "summary");
  const report = reportOf(Array(500).fill(changeWith()));
  const warnings = await appendJobSummary(file, report, { command: "check", workspace });
  return { warnings, added: readFileSync(file).subarray(used) };
}

it("fits into the room that the step has left", async () => {
  const { warnings, added } = await appendAfter(LIMIT - 5000);
  expect(warnings).toEqual([]);
  expect(added.length).toBeLessThanOrEqual(5000);
  expect(String(added)).toMatch(/^\n\n<!--.*check failed.*Left out/s);
});

it("warns, and leaves the summary alone, when not even the verdict fits", async () => {
  const { warnings, added } = await appendAfter(LIMIT - 20);
  expect(warnings).toMatchObject([{ code: "FILE_UNWRITABLE", severity: "warning" }]);
  expect(added).toHaveLength(0);
});
