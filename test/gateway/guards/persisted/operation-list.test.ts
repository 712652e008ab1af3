import { expect, it } from "vitest";
import { fingerprintOf } from "../../../../src/gateway/guards/persisted/fingerprint.js";
import { listOperations } from "../../../../src/gateway/guards/persisted/operation-list.js";

const list = (...manifests: object[]) =>
  listOperations(manifests.map((json, index) => ({ file: `${index}.json`, text: JSON.stringify(json, null, 1) })));

it("ignores layout and the order of definitions, and nothing else", () => {
  const listed = 'query A($v: In = {a: 1}) { f(s: "a b") ...F } fragment F on Query { g h }';
  expect(fingerprintOf('# note\nfragment F on Query{g,h}query A($v:In={a:1}){f(s:"a b")...F}')).toBe(
    fingerprintOf(listed),
  );
  const others = [listed.replace("a b", "a  b"), listed.replace("g h", "gh"), `${listed} { x }`, `${listed} x`];
  expect(others.map((text) => fingerprintOf(text))).not.toContain(fingerprintOf(listed));
  expect([fingerprintOf("{ a b }", 3), fingerprintOf('{ a(s: "'), fingerprintOf("")]).toEqual([
    undefined,
    undefined,
    undefined,
  ]);
});

it("refuses one id for two operations, and an entry that is cut short, at their places", async () => {
  expect((await list({ a: "{ x }" }, { a: "{x}" })).ok).toBe(true);
  expect((await list({ a: "{ x }" }, { b: "{ x }", a: "{ y }" })).diagnostics).toMatchObject([
    { message: '1.json uses the id "a" for a second operation.', locations: [{ line: 3 }] },
  ]);
  expect((await list({ a: "{ x" })).diagnostics).toMatchObject([
    { message: "0.json has an entry that is not GraphQL.", locations: [{ line: 2 }] },
  ]);
});
