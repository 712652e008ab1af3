import { expect, it } from "vitest";
import { z } from "zod";
import { configKeysOf } from "../../scripts/docs/config-keys.js";
import { positiveDuration } from "../../src/config/duration.js";
import { httpUrl } from "../../src/config/http-url.js";

const rowsOf = (shape) =>
  configKeysOf(z.strictObject(shape)).map(({ path, kinds, required, fallback }) => [
    path,
    kinds.join(" | "),
    required ? "required" : fallback,
  ]);

it.each([
  [positiveDuration.prefault("30s"), "duration", "30s"],
  [httpUrl, "URL", "required"],
  [z.boolean().default(false), "`true` or `false`", "false"],
  [z.int().min(1).optional(), "whole number, at least 1", undefined],
  [z.int().min(0).max(65_535).default(0), "whole number from 0 to 65,535", "0"],
  [z.number().positive().max(1), "number, above 0, at most 1", "required"],
  [z.union([z.literal("off"), z.array(httpUrl)]).default([]), "`off` | list (URL)", "[]"],
])("gives the kind and the default of key %#", (schema, kinds, fallback) => {
  expect(rowsOf({ key: schema.describe("A key.") })).toEqual([["key", kinds, fallback]]);
});

it("finds keys inside mappings, lists and each form of a union, and leaves out refused ones", () => {
  const rule = z.discriminatedUnion("do", [
    z.strictObject({ do: z.literal("set").describe("The action."), value: z.string().describe("The value.") }),
    z.strictObject({ do: z.literal("drop").describe("The action.") }),
  ]);
  const service = z.strictObject({
    rules: z.array(rule).describe("Rules."),
    old: z.string().meta({ deprecated: true }),
  });
  expect(rowsOf({ services: z.record(z.string(), service).prefault({}).describe("Services.") })).toEqual([
    ["services", "mapping", undefined],
    ["services.NAME.rules", "list (mapping)", "required"],
    ["services.NAME.rules[].do", "`set` | `drop`", undefined],
    ["services.NAME.rules[].value", "text", undefined],
  ]);
});

it("refuses a key without a description", () => {
  expect(() => rowsOf({ a: z.strictObject({ b: z.int() }).describe("A.") })).toThrow("a.b needs a .describe()");
});
