import { HINTS } from "@apollo/composition/dist/hints.js";
import { ERRORS } from "@apollo/federation-internals";
import { expect, it } from "vitest";
import { codeGroups, codeRegistry } from "../../src/diagnostics/codes/index.js";

it.each([
  ["error", ERRORS],
  ["hint", HINTS],
])("explains every %s code of Apollo's composer", (_, definitions) => {
  const codes = Object.values(definitions).map(({ code }) => code);
  expect(codes).not.toEqual([]);
  expect(codes.filter((code) => !codeRegistry.has(code))).toEqual([]);
});

it("defines each code in one group only", () => {
  const codes = Object.values(codeGroups).flatMap((table) => Object.keys(table));
  expect(codes.filter((code, index) => codes.indexOf(code) !== index)).toEqual([]);
});
