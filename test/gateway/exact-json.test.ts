import fc from "fast-check";
import { expect, it } from "vitest";
import { parseExact, rounded, stringifyExact } from "../../src/gateway/exact-json.js";

const longNumber = fc.stringMatching(/^-?[1-9]\d{15,30}(\.\d{1,20})?(e-?\d)?$/);
const text = fc
  .oneof(
    fc.string({ unit: "binary" }),
    longNumber.map((digits) => `\\": ${digits}`),
  )
  .map((value) => JSON.stringify(value));
const scalar = fc.oneof(
  longNumber,
  text,
  fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => JSON.stringify(value)),
);

it("gives back every long number and every string as it came", () => {
  fc.assert(
    fc.property(fc.array(scalar), text, scalar, (items, key, last) => {
      const json = `[[${items}],{${key}:${last}}]`;
      expect(stringifyExact(parseExact(json))).toBe(json);
      expect(rounded(parseExact(json))).toEqual(JSON.parse(json));
    }),
    { seed: 4, numRuns: 500 },
  );
});

it("refuses what JSON.parse refuses", () => {
  expect(() => parseExact("{12345678901234567890: 1}")).toThrow(SyntaxError);
});

it("keeps a long number that is the whole text", () => {
  expect(stringifyExact(parseExact("9007199254740993"))).toBe("9007199254740993");
});
