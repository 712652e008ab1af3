import { describe, expect, it } from "vitest";
import { renderGithub } from "../../../src/cli/output/github.js";
import { renderGitlab } from "../../../src/cli/output/gitlab.js";
import { renderSarif } from "../../../src/cli/output/sarif.js";
import { sarifRun, workflowCommands, workspace } from "../../support/formats.js";
import { baseCommit, changeWith, conflict, placeAt, reportOf, safeChange } from "../../support/reports.js";

const report = reportOf([changeWith(), safeChange("born")], [conflict]);
const placeless = reportOf([
  changeWith({ locations: [placeAt("old.graphql", 2, { revision: baseCommit }), placeAt("http://a.test/graphql", 2)] }),
]);

describe("github", () => {
  const commandsOf = (report) => workflowCommands(renderGithub(report, workspace));

  it("annotates every side in the work tree, and each finding once before any twice", () => {
    expect(commandsOf(report).map(({ name, file, line, title }) => `${name} ${file}:${line} ${title}`)).toEqual([
      "error graph/users.graphql:6 FIELD_TYPE_MISMATCH User.age",
      "error graph/users.graphql:4 FIELD_REMOVED User.age",
      "error graph/posts.graphql:9 FIELD_TYPE_MISMATCH User.age",
    ]);
  });

  it("gives no file for a line of the base or of a fetched schema, and names it in the message", () => {
    const [command] = commandsOf(placeless);
    expect(command).not.toHaveProperty("file");
    expect(command.message).toContain("old.graphql:2:3 in commit 0123456789ab");
  });

  it("keeps a file's name whole", () => {
    const [{ file }] = commandsOf(reportOf([changeWith({ locations: [placeAt("a,b::50%0A.graphql", 1)] })]));
    expect(file).toBe("graph/a,b::50%0A.graphql");
  });
});

describe("sarif", () => {
  const runOf = (report) => sarifRun(renderSarif(report, workspace));
  const where = ({ physicalLocation: { artifactLocation, region } }) => `${artifactLocation.uri}:${region.startLine}`;

  it("has a rule for each code, and relates the other sides and the operations", () => {
    const operations = [{ name: "Me", location: placeAt("my app/#1.ts", 2) }];
    const { tool, results } = runOf(reportOf([changeWith({ operations })], [conflict]));
    expect(results.map(({ ruleIndex }) => tool.driver.rules[ruleIndex].id)).toEqual(results.map((r) => r.ruleId));
    expect(tool.driver.rules[1].fullDescription.text).toBe("Breaking. A field left the API.");
    expect(results.map(({ locations, relatedLocations }) => [...locations, ...relatedLocations].map(where))).toEqual([
      ["graph/users.graphql:6", "graph/posts.graphql:9"],
      ["graph/users.graphql:4", "graph/my%20app/%231.ts:2"],
    ]);
  });

  it("puts a finding that has no place on the config", () => {
    expect(runOf(placeless).results[0].locations.map(where)).toEqual(["graph/subgraphs.yaml:1"]);
  });

  it("keeps the most pressing of too many results, and says so", () => {
    const hints = Array(5001).fill({ ...conflict, severity: "info", locations: [], help: undefined });
    const [{ results, invocations }] = JSON.parse(renderSarif(reportOf([changeWith()], hints), workspace)).runs;
    expect([results.length, results[0].ruleId]).toEqual([5000, "FIELD_REMOVED"]);
    expect(invocations[0].toolExecutionNotifications[0].message.text).toContain("the 2 least pressing");
  });
});

it("gives GitLab an entry for each side, and one on the config for a finding that has no place", () => {
  const entriesOf = (report) =>
    JSON.parse(renderGitlab(report, workspace)).map(
      ({ severity, check_name, location }) => `${severity} ${check_name} ${location.path}:${location.lines.begin}`,
    );
  expect([...entriesOf(report), ...entriesOf(placeless)]).toEqual([
    "critical FIELD_TYPE_MISMATCH graph/users.graphql:6",
    "critical FIELD_TYPE_MISMATCH graph/posts.graphql:9",
    "critical FIELD_REMOVED graph/users.graphql:4",
    "critical FIELD_REMOVED graph/subgraphs.yaml:1",
  ]);
});

it.each([
  ["gitlab", (report) => JSON.parse(renderGitlab(report, workspace)).map(({ fingerprint }) => fingerprint)],
  [
    "sarif",
    (report) => sarifRun(renderSarif(report, workspace)).results.map((r) => r.partialFingerprints["graphweld/v1"]),
  ],
])("gives unique fingerprints in %s, which outlast moved lines and other findings", (_format, fingerprintsOf) => {
  const at = (line: number, more = {}) => changeWith({ locations: [placeAt("users.graphql", line)], ...more });
  const before = fingerprintsOf(reportOf([at(1), at(1), at(1, { from: "Int" })]));
  const after = fingerprintsOf(reportOf([at(2, { coordinate: "User.id" }), at(7), at(7), at(7, { from: "Int" })]));
  expect(new Set(after).size).toBe(4);
  expect(after.slice(1)).toEqual(before);
});
