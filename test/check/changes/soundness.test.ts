import { parse, print, validate } from "graphql";
import { expect, it } from "vitest";
import { findChanges } from "../../../src/check/changes/find-changes.js";
import type { Graph } from "../../../src/check/graph.js";
import { checkedGraph } from "../../support/graph.js";
import { randomEdit } from "../../support/random-edit.js";
import { randomQuery, randomSource } from "../../support/random-operation.js";

const common = `directive @trace(level: Int! = 1, tag: String) on FIELD | QUERY
  input Filter { size: Int! = 3 ids: [Int!] sort: Sort by: By } input By { id: Int name: String } enum Sort { UP DOWN }
  type Book @key(fields: "id") { id: ID! pages(from: Int, filter: Filter): [Int!]! }`;
const subgraphs = {
  a: `${common} interface Named { name(short: Boolean): String }
    type Author implements Named { name(short: Boolean): String books(first: Int!): [Book] }
    type Shop implements Named { name(short: Boolean): String! } union Found = Book | Author | Shop
    type Query { find(filter: Filter!): [Found!] named: Named }`,
  b: `${common} type Query { book(by: By, sort: [Sort!] = [UP]): Book }`,
};

it("finds a breaking change whenever an operation that was valid becomes invalid", () => {
  const random = randomSource(3);
  const base = checkedGraph(subgraphs);
  const operations = Array.from({ length: 120 }, () => parse(randomQuery(base.api, random)));
  expect(operations.flatMap((operation) => validate(base.api, operation))).toEqual([]);

  const seen = { harmless: 0, harmful: 0 };
  for (let round = 0; round < 150; round += 1) {
    const name = random.pick(["a", "a", "b"]);
    const sdl = print(randomEdit(parse(subgraphs[name]), random, 1));
    let head: Graph;
    try {
      head = checkedGraph({ ...subgraphs, [name]: sdl });
    } catch {
      continue;
    }
    const changes = findChanges(base, head);
    if (changes.length === 0 && head.artifact.version === base.artifact.version) continue;
    const broken = operations.find((operation) => validate(head.api, operation).length > 0);
    if (broken)
      expect(
        changes.map(({ criticality }) => criticality),
        `${sdl}\n${print(broken)}`,
      ).toContain("breaking");
    seen[broken ? "harmful" : "harmless"] += 1;
  }
  expect(Math.min(seen.harmless, seen.harmful)).toBeGreaterThan(20);
});
