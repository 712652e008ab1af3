import { expect, it } from "vitest";
import { lint } from "../../../src/check/lint/lint.js";
import { checkedGraph } from "../../support/graph.js";
import { coordinatesOf, federated, placesIn } from "../../support/lint.js";

const IGNORE = "# graphweld-ignore FIELD_NAMES_SHOULD_BE_CAMEL_CASE";
const lintFields = (fields) => lint(checkedGraph({ a: `type Query {\n${fields}\nz_z: Int\n}` }));

it.each([
  `${IGNORE}\na_b: Int`,
  `a_b: Int ${IGNORE}`,
  `${IGNORE}\n# More words.\n\na_b: Int`,
  `${IGNORE}\n"""\nWords.\n"""\na_b: Int`,
  `"Words."\n${IGNORE}\na_b: Int`,
  `"""\nWords.\n""" ${IGNORE}\na_b: Int`,
  `a_b(\nc: Int\n): Int ${IGNORE}`,
  `${IGNORE} because the iOS app reads it\na_b: Int`,
  `${IGNORE}, DEPRECATED_DIRECTIVE_MISSING_REASON: old\na_b: Int\n@deprecated`,
  "ab: Int\n@deprecated #graphweld-ignore: DEPRECATED_DIRECTIVE_MISSING_REASON",
])("silences one place with %j", (fields) => {
  expect(coordinatesOf(lintFields(fields))).toEqual(["Query.z_z"]);
});

it.each([
  `"${IGNORE}"\na_b: Int`,
  `"""\n${IGNORE}\n"""\na_b: Int`,
  `ok: Int ${IGNORE}\na_b: Int`,
  "# graphweld-ignore DEFINED_TYPES_ARE_UNUSED\na_b: Int",
])("silences nothing with %j", (fields) => {
  expect(coordinatesOf(lintFields(fields))).toEqual(["Query.a_b", "Query.z_z"]);
});

it("does not pass from a type to its fields", () => {
  expect(coordinatesOf(lint(checkedGraph({ a: `${IGNORE}\ntype Query {\na_b: Int\n}` })))).toEqual(["Query.a_b"]);
});

it("warns of an unknown or missing code", () => {
  const [misspelt, bare] = lintFields(`${IGNORE.slice(0, -1)}\na: Int # graphweld-ignore`);
  expect(misspelt).toMatchObject({
    code: "LINT_COMMENT_INVALID",
    severity: "warning",
    coordinate: "Query.a",
    help: "Did you mean FIELD_NAMES_SHOULD_BE_CAMEL_CASE?",
  });
  expect([...placesIn(misspelt), ...placesIn(bare)]).toEqual(["a.graphql:2:20", "a.graphql:3:10"]);
});

it("silences a hint, and gives one a level", () => {
  const code = "INCONSISTENT_BUT_COMPATIBLE_FIELD_TYPE";
  const graph = (comment) =>
    checkedGraph(
      federated({ a: "type Query { a: Int @shareable }", b: `type Query {\n${comment}\n"A." a: Int! @shareable }` }),
    );
  expect(lint(graph(""), { [code]: "error" })).toMatchObject([{ code, severity: "error" }]);
  expect(lint(graph(""), { [code]: "off" })).toEqual([]);
  expect(lint(graph(`# graphweld-ignore ${code}`))).toEqual([]);
});
