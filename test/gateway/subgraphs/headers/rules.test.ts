import { expect, it } from "vitest";
import { matcherOf } from "../../../../src/gateway/subgraphs/headers/names.js";
import { compileRules } from "../../../../src/gateway/subgraphs/headers/rules.js";

it("never passes a header that the client names in Connection", () => {
  const apply = compileRules([{ forward: ["*", "x-a"] }, { rename: { from: "x-a", to: "x-c" } }], "request");
  const arrived = { connection: "close, X-A ,Authorization", authorization: "t", "x-a": "1", "x-b": "2" };
  expect([...apply(arrived, new Map([["authorization", "t"]]))]).toEqual([["x-b", "2"]]);
});

it("lets a header that is forwarded by name replace a default, and removes authorization", () => {
  const apply = compileRules([{ set: { lang: "en" } }, { forward: "lang" }, { remove: "authorization" }], "request");
  expect([...apply({}, new Map([["authorization", "t"]]))]).toEqual([["lang", "en"]]);
  expect([...apply({ lang: "nl" })]).toEqual([["lang", "nl"]]);
});

it("matches a pattern against the whole name, with no character used twice", () => {
  expect(["x-a-id", "x--id", "x-id", "ax-a-id", "x-a-idx"].filter(matcherOf("x-*-id"))).toEqual(["x-a-id", "x--id"]);
  expect(["aba", "abba", "abab"].filter(matcherOf("*ab*ba"))).toEqual(["abba"]);
});

it("lets no pattern pass another spelling of a header that is set or removed", () => {
  const rules = [{ set: { "x-a": "ours" } }, { forward: "*" }, { set: { "x-b": "ours" } }, { remove: "x-c" }];
  const leaving = compileRules(rules, "request")({ x_a: "1", "x.b": "1", x_c: "1", x_d: "1" });
  expect(Object.fromEntries(leaving)).toEqual({ "x-a": "ours", "x-b": "ours", x_d: "1" });
});
