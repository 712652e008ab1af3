import { expect, it } from "vitest";
import { duration, positiveDuration } from "../../src/config/duration.js";

it.each(Object.entries({ "500ms": 500, "30s": 30_000, "2m": 120_000, "1.1s": 1100, "1h 30m": 5_400_000, 0: 0 }))(
  "reads %s",
  (text, milliseconds) => expect(duration.parse(text)).toBe(milliseconds),
);

it.each([
  ["30", "needs a unit"],
  ["-1s", "is not a duration"],
  ["5min", "is not a duration"],
  ["25d", "is too long"],
  ["0.1ms", "is too short"],
  ["0s", "must be longer than zero"],
])("refuses %s", (text, message) => {
  expect(positiveDuration.safeParse(text).error?.issues).toMatchObject([{ message }]);
});
