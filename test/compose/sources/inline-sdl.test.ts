import { expect, it } from "vitest";
import { locate } from "../../../src/diagnostics/source.js";
import { configWith, load, unwrap } from "../../support/inputs.js";

it.each(
  Object.entries({
    plain: ["sdl: scalar Mark1 scalar Mark2"],
    "plain over lines": ["sdl: scalar Mark1", "    scalar", "", "  Mark2"],
    literal: ["sdl: | # a comment", "", "  type Mark1 {", "", "      a: Mark2", "  }"],
    "literal with an anchor and an indent": ["sdl: &a |2-", "     scalar Mark1", "  scalar Mark2"],
    folded: ["sdl: >", "  type Mark1 {", "  a: Mark2", "", "  b: Mark3", "    c: Mark4", "  }"],
    "single quotes": [`sdl: '"it''s" scalar Mark1`, "  scalar Mark2'"],
    "double quotes": [
      'sdl: "\\"\\u00e9\\U0001F600\\\\\\\\😀\\" scalar Mark1\\r\\n\\tscalar Mark2 \\',
      '  scalar\\x20Mark3"',
    ],
    references: ["sdl: |", "  ${env.LINES} scalar Mark1", '  "$${a}" scalar Mark2 ${env.UNSET:-} scalar Mark3'],
  }),
)("maps positions in a %s scalar to the config's own", async (_style, lines) => {
  const yaml = configWith(...lines);
  const [source] = unwrap(await load({ "subgraphs.yaml": yaml }, { LINES: "scalar A\nscalar B" })).subgraphs[0].sources;
  const marks = (text: string, within = { file: "", text }) =>
    [...text.matchAll(/Mark\d/g)].map(({ index }) => locate(within, index)).map(({ line, column }) => [line, column]);
  expect(marks(source.text, source)).toEqual(marks(yaml));
  expect(source.text).not.toContain("\r");
});

it("places an empty schema at its key's value", async () => {
  const [source] = unwrap(await load({ "subgraphs.yaml": configWith('sdl: ""') })).subgraphs[0].sources;
  expect(locate(source, 0)).toMatchObject({ line: 5, column: 12 });
});
