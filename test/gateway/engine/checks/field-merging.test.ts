import fc from "fast-check";
import { buildSchema, parse, validate } from "graphql";
import { expect, it } from "vitest";
import { engineDefaults } from "../../../../src/gateway/config/defaults.js";
import { checkDocument } from "../../../../src/gateway/engine/document.js";

const shared = "n(a: Int, b: Int): Int m: Int s: String pet: Pet pal: Pet pets: [Pet]";
const schema = buildSchema(`
  type Query { pet: Pet }
  interface Pet { ${shared} }
  type Dog implements Pet { ${shared} own: Int }
  type Cat implements Pet { ${shared} own: Int! }
`);

const leaves = ["n", "x: n", "x: m", "x: s", "x: n(a: 1, b: 2)", "x: n(b: 2, a: 1)", "x: __typename", "y: m", "m"];

function selections(depth: number, spreads: string[]) {
  const leaf = fc.constantFrom(...leaves, ...spreads);
  if (depth === 0) return leaf;
  const inner = selections(depth - 1, spreads);
  const head = fc.constantFrom("pet", "pet", "pet: pal", "pet: pets", "...", "... on Pet");
  const nested = fc.tuple(head, inner).map(([start, body]) => `${start} { ${body} }`);
  const typed = fc
    .tuple(
      fc.constantFrom("Dog", "Cat"),
      fc.oneof({ weight: 5, arbitrary: fc.oneof(nested, leaf) }, fc.constant("own")),
    )
    .map(([type, body]) => `... on ${type} { ${body} }`);
  return fc.array(fc.oneof(leaf, nested, typed, typed), { minLength: 1, maxLength: 2 }).map((parts) => parts.join(" "));
}

it("accepts exactly the documents that graphql-js does", () => {
  const verdicts = { true: 0, false: 0 };
  fc.assert(
    fc.property(selections(3, ["...F"]), selections(2, []), (body, fragment) => {
      const text = `{ pet { ${body} } other: pet { ...F } } fragment F on Pet { ${fragment} }`;
      const isValid = validate(schema, parse(text)).length === 0;
      verdicts[`${isValid}`] += 1;
      expect("document" in checkDocument(text, schema, engineDefaults.limits), text).toBe(isValid);
    }),
    { seed: 7, numRuns: 600 },
  );
  expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(100);
});

it("points at both fields of a conflict", () => {
  const { refusal } = checkDocument("{ pet {\n  x: n\n  x: m } }", schema, engineDefaults.limits);
  expect(JSON.parse(refusal.body).errors).toEqual([
    {
      message: 'Fields "x" conflict because "n" and "m" are different fields. Give them different aliases.',
      locations: [
        { line: 2, column: 3 },
        { line: 3, column: 3 },
      ],
      extensions: { code: "GRAPHQL_VALIDATION_FAILED" },
    },
  ]);
});
