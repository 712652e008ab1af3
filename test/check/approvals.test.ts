import { join } from "node:path";
import { expect, it } from "vitest";
import { approvalsOf } from "../../src/check/approvals/approval.js";
import { readApprovals, writeApproval } from "../../src/check/approvals/folder.js";
import { scratchFolder } from "../support/folder.js";
import { placesOf, unwrap } from "../support/inputs.js";

const retyped = (from, to, coordinate = "T.a") => ({ code: "FIELD_CHANGED_TYPE", coordinate, from, to });

it.each([
  [retyped("Int", "Float"), 1],
  [retyped("Int", "String"), 2],
  [retyped("Float", "Int"), 0],
  [retyped("Int", "ID"), 0],
  [retyped("Int!", "Float"), 0],
  [retyped("Int", "Float", "T.b"), 0],
  [{ code: "FIELD_REMOVED", coordinate: "T.a" }, 0],
])("covers %j with %i of two approved steps", (change, count) => {
  expect(approvalsOf(change, [retyped("Int", "Float"), retyped("Float", "String")])).toHaveLength(count);
});

it("reads back any text exactly as it was written", async () => {
  const folder = join(scratchFolder(), "new");
  const values = ["1", "1.0", "true", "null", '"a: b"', "[Int!]", "{x: 1}", "9007199254740993", `"\${env.HOME}"`];
  const changes = values.map((from) => retyped(from, undefined, "@d(../x:)"));
  const reason = `no: "really"\n# \${file./etc/hostname}`;
  expect(unwrap(await writeApproval(folder, changes, reason))).toMatch(/\/new\/d\.x-\w{8}\.yaml$/);
  expect(unwrap(await readApprovals(folder)).map(({ from, reason }) => [from, reason])).toEqual(
    values.map((from) => [from, reason]),
  );
});

it.each([
  ["format: 1\nreason: x\nchanges:\n  - code: FIELD_REMOVED\n    cordinate: T.a\n", /a\.yaml:5:5$/],
  ["format: 2\nreason: x\n", /a\.yaml:1:9$/],
  ['format: 1\nreason: ""\n', /a\.yaml:2:9$/],
])("refuses the file %j at its fault", async (text, place) => {
  const read = await readApprovals(scratchFolder({ "a.yaml": text, "README.md": "Notes" }));
  expect(read.ok).toBe(false);
  expect(placesOf(read)).toEqual([expect.stringMatching(place)]);
});
