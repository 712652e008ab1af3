import { readFileSync } from "node:fs";
import { join } from "node:path";
import { buildASTSchema, findBreakingChanges, parse } from "graphql";
import { expect, it } from "vitest";
import { compareApis } from "../../../src/check/changes/api/compare-apis.js";
import { repositoryRoot } from "../../support/cli.js";
import { randomEdit } from "../../support/random-edit.js";
import { randomSource } from "../../support/random-operation.js";

const sdl = readFileSync(join(repositoryRoot, "node_modules/@octokit/graphql-schema/schema.graphql"), "utf8");
const github = parse(sdl, { noLocation: true });
const build = (document) => buildASTSchema(document, { assumeValid: true });

/** The element that one of graphql's descriptions is about. */
function coordinateIn(description) {
  const wordings = [
    [/^A required field (\w+) on input type (\w+)/, "$2.$1"],
    [/^A required arg (\w+) on directive (\w+)/, "@$2($1:)"],
    [/^A required arg (\w+) on ([\w.]+) was/, "$2($1:)"],
    [/^([\w.]+) arg (\w+)/, "$1($2:)"],
    [/^(\w+) was removed from enum type (\w+)/, "$2.$1"],
    [/^\w+ was removed from union type (\w+)/, "$1"],
    [/^[A-Z_]+ was removed from (\w+)/, "@$1"],
    [/^(\w+) was removed from (\w+)/, "@$2($1:)"],
    [/^(\w+(\.\w+)?)/, "$1"],
  ];
  const [pattern, template] = wordings.find(([pattern]) => pattern.test(description));
  return description.match(pattern)[0].replace(pattern, template);
}

/** The differences that docs/check.md gives reasons for. */
const unseenByGraphql = ({ code, coordinate }) =>
  /ONE_OF|DEFAULT_VALUE/.test(code) || (coordinate.startsWith("@") && code.startsWith("ARG_CHANGED_TYPE"));

it.each([1, 2])("agrees with graphql on what breaks GitHub's schema, both ways, for seed %i", (seed) => {
  const schemas = [build(github), build(randomEdit(github, randomSource(seed), 600))];
  for (const [old, now] of [schemas, schemas.toReversed()]) {
    const ours = compareApis(old, now).filter(
      (change) => change.criticality === "breaking" && !unseenByGraphql(change),
    );
    const theirs = findBreakingChanges(old, now).map(({ description }) => coordinateIn(description));
    expect(theirs.length).toBeGreaterThan(50);
    expect(ours.map(({ coordinate }) => coordinate).sort()).toEqual(theirs.sort());
  }
});
