import { expect, it } from "vitest";
import { cacheControlOf, cachePolicyOf, stricterOf } from "../../../src/gateway/subgraphs/cache-control.js";

it.each([
  ["public, max-age=60", 'Public, MAX-AGE="30"', "max-age=30, public"],
  ["public, max-age=60", "max-age=90, private", "max-age=60, private"],
  ["public, max-age=60", undefined, "no-store"],
  ["max-age=60", "max-age=60, no-store", "no-store"],
  ["max-age=60, s-maxage=600", "no-cache", "max-age=0, no-cache"],
  ["max-age=60, s-maxage=600", "max-age=90", "max-age=60, s-maxage=90"],
  ["max-age=60, s-maxage=0", "max-age=60", "max-age=60, s-maxage=0"],
  ["max-age=60, immutable, stale-if-error=9", "max-age=60, must-revalidate", "max-age=60, must-revalidate"],
  ["max-age=60", ["max-age=50", "max-age=5"], "max-age=5"],
  ["max-age=60", "max-age=-1", "max-age=0"],
  ["max-age=60", 'note="a, max-age=9"', "max-age=0"],
  [`max-age=${"9".repeat(400)}`, `max-age=${"9".repeat(30)}`, "max-age=2147483648"],
])("makes of %s and %s, in either order, %s", (first, second, expected) => {
  const [a, b] = [cachePolicyOf(first), cachePolicyOf(second)];
  expect([stricterOf(a, b), stricterOf(b, a)].map(cacheControlOf)).toEqual([expected, expected]);
});

it("takes off the time that a response has spent in a cache", () => {
  expect(cacheControlOf(cachePolicyOf("max-age=60, s-maxage=10", "45"))).toBe("max-age=15, s-maxage=0");
});
