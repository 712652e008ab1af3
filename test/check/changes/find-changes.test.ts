import { describe, expect, it } from "vitest";
import { needsApproval } from "../../../src/check/changes/change.js";
import { findChanges } from "../../../src/check/changes/find-changes.js";
import { graphOf } from "../../../src/check/graph.js";
import { apiChangeCodes, federationChangeCodes } from "../../../src/diagnostics/codes/changes.js";
import { artifactOf, checkedGraph, fed2, projectOf } from "../../support/graph.js";
import { changeCases } from "./change-cases.js";

const summarize = ({ criticality, code, coordinate }) => `${criticality} ${code} ${coordinate}`;
const between = (old, now) => findChanges(checkedGraph(old, "abc"), checkedGraph(now));

it.each(changeCases)("finds $forth, and $back on the way back", (example) => {
  const [old, now] = [checkedGraph(example.old), checkedGraph(example.new)];
  const [forth, back] = [findChanges(old, now), findChanges(now, old)];
  expect({ forth: forth.map(summarize), back: back.map(summarize) }).toEqual({
    forth: example.forth,
    back: example.back,
  });
  expect([...forth, ...back].filter(({ locations }) => locations.length === 0)).toEqual([]);
});

it("finds a changed URL, and keeps its query string out of the report", () => {
  const graph = { a: "type Query { a: Int }" };
  const at = (url) =>
    graphOf(
      artifactOf(graph, () => url),
      projectOf(graph),
    );
  expect(findChanges(at("http://a.test/?key=1"), at("http://b.test/?key=2"))).toMatchObject([
    { code: "SUBGRAPH_URL_CHANGED", message: "The URL of subgraph a changed from http://a.test/ to http://b.test/." },
  ]);
});

it("has a case for every code", () => {
  const covered = changeCases.flatMap(({ forth, back }) => [...forth, ...back]).map((change) => change.split(" ")[1]);
  // Contracts need a config, so their cases are in ../contracts.test.ts.
  const codes = Object.keys({ ...apiChangeCodes, ...federationChangeCodes }).filter(
    (code) => !code.startsWith("CONTRACT_"),
  );
  expect(codes.filter((code) => !covered.includes(code))).toEqual(["SUBGRAPH_URL_CHANGED"]);
});

it("needs approval for weakened protection, and not for stronger", () => {
  const [open, closed] = ["", "@authenticated"].map((mark) => ({ a: fed2(`type Query { a: Int ${mark} }`) }));
  expect([between(closed, open).map(needsApproval), between(open, closed).map(needsApproval)]).toEqual([
    [true],
    [false],
  ]);
});

describe("the cause of a change", () => {
  const thing = (root, fields, rest = "") =>
    fed2(`\ntype Query { ${root}: T }\ntype T @key(fields: "id") {\n  id: ID!\n  ${fields}\n}\n${rest}`);
  const three = (a, b, rest = ["", "", ""]) => ({
    a: thing("a", a, rest[0]),
    b: thing("b", b, rest[1]),
    c: thing("c", "", rest[2]),
  });
  const filter = (fields) => `input F {\n  ${fields}\n}`;
  const sort = (root, values) => `enum S {\n  ${values}\n}\nextend type Query { ${root} }`;
  const node = (fields) => ({
    a: fed2(
      'type Query { n: N } interface N @key(fields: "id") { id: ID! } type T implements N @key(fields: "id") { id: ID! }',
    ),
    b: fed2(`\ntype N @interfaceObject @key(fields: "id") { id: ID! ${fields} }`),
  });

  it.each([
    ["a removed field", three("", "n: Int"), three("", ""), "FIELD_REMOVED T.n", "b.graphql:3:6 b.graphql:5:3@abc"],
    [
      "@inaccessible in one of two subgraphs",
      three("n: Int @shareable", "n: Int @shareable"),
      three("n: Int @shareable", "n: Int @shareable @inaccessible"),
      "FIELD_REMOVED T.n",
      "b.graphql:5:21",
      "T.n was removed, because T.n is now @inaccessible in b.",
    ],
    [
      "a shared field made nullable in one subgraph",
      three("n: Int! @shareable", "n: Int! @shareable"),
      three("n: Int! @shareable", "n: Int @shareable"),
      "FIELD_CHANGED_TYPE T.n",
      "b.graphql:5:3",
    ],
    [
      "a new, nullable copy of a shared field",
      three("n: Int! @shareable", ""),
      three("n: Int! @shareable", "n: Int @shareable"),
      "FIELD_CHANGED_TYPE T.n",
      "b.graphql:5:3",
    ],
    [
      "an argument that a new copy of a shared field lacks",
      three("n(x: Int): Int @shareable", ""),
      three("n(x: Int): Int @shareable", "n: Int @shareable"),
      "ARG_REMOVED T.n(x:)",
      "b.graphql:5:3",
    ],
    [
      "an input field that a new copy of the type lacks",
      three("", "", [filter("x: Int y: Int"), "", filter("x: Int y: Int")]),
      three("", "", [filter("x: Int y: Int"), filter("x: Int"), filter("x: Int y: Int")]),
      "FIELD_REMOVED_FROM_INPUT_OBJECT F.y",
      "b.graphql:7:7",
      "F.y was removed, because an input keeps only what every subgraph has, and it is missing in b.",
    ],
    [
      "an enum value that one subgraph drops",
      three("", "", [sort("x(s: S): Int", "UP DOWN"), sort("y(s: S): Int", "UP DOWN"), ""]),
      three("", "", [sort("x(s: S): Int", "UP DOWN"), sort("y(s: S): Int", "UP"), ""]),
      "VALUE_REMOVED_FROM_ENUM S.DOWN",
      "b.graphql:7:6 b.graphql:8:6@abc",
    ],
    [
      "an enum that becomes an input",
      three("", "", [sort("x: Int", "UP DOWN"), sort("y: Int", "UP"), sort("z: Int", "UP DOWN")]),
      three("", "", [sort("x: Int", "UP DOWN"), sort("y: Int", "UP"), sort("z(s: S): Int", "UP DOWN")]),
      "VALUE_REMOVED_FROM_ENUM S.DOWN",
      "c.graphql:10:23 b.graphql:7:6",
    ],
    [
      "a union's member that is hidden",
      three("", "", ["union U = T | V type V { n: Int }", "", ""]),
      three("", "", ["union U = T | V type V @inaccessible { n: Int }", "", ""]),
      "TYPE_REMOVED_FROM_UNION U",
      "a.graphql:7:24",
    ],
    [
      "a field that an @interfaceObject loses",
      node("n: Int"),
      node(""),
      "FIELD_REMOVED T.n",
      "b.graphql:2:6 b.graphql:2:54@abc",
    ],
    [
      "a subgraph that is gone",
      three("", "n: Int"),
      { a: thing("a", ""), c: thing("c", "") },
      "FIELD_REMOVED T.n",
      "b.graphql:5:3@abc",
    ],
    [
      "a directive that is taken off",
      three("", "n: Int @authenticated"),
      three("", "n: Int"),
      "AUTHENTICATED_REMOVED T.n",
      "b.graphql:5:3 b.graphql:5:10@abc",
    ],
    [
      "a move",
      three("n: Int", ""),
      three("", "n: Int"),
      "FIELD_OWNER_CHANGED T.n",
      "b.graphql:5:3 a.graphql:3:6 a.graphql:5:3@abc",
    ],
  ])("is found for %s", (_name, old, now, change, places, message = undefined) => {
    const found = between(old, now).find(({ code, coordinate }) => `${code} ${coordinate}` === change);
    const shown = found.locations.map(
      ({ file, line, column, revision }) => `${file}:${line}:${column}${revision ? `@${revision.id}` : ""}`,
    );
    expect(shown.join(" ")).toBe(places);
    if (message) expect(found.message).toBe(message);
  });
});

it.each([
  ["directive @d(x: Int @inaccessible) on FIELD", "directive @d(x: Int) on FIELD", "INACCESSIBLE_REMOVED @d(x:)"],
  [
    'extend type Query { b: Int @policy(policies: [["a", "b"]]) }',
    'extend type Query { b: Int @policy(policies: [["a and b"]]) }',
    "POLICY_LOOSENED Query.b",
  ],
])("needs approval to go from %s to %s", (old, now, change) => {
  const [before, after] = [old, now].map((sdl) => ({ a: fed2(`type Query { a: Int } ${sdl}`) }));
  expect(between(before, after).filter(needsApproval).map(summarize)).toEqual([`dangerous ${change}`]);
});
