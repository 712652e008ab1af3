import fc from "fast-check";
import { fed2 } from "./graph.js";

// Few names, so that subgraphs collide. Danish and Turkish sort or upper-case these unlike English.
const subgraphNames = ["aardvark", "inventory", "Zoo", "b-2"];
const fieldNames = ["aa", "id2", "Name", "zeta"];

const rarely = (value, usual = "") => fc.oneof({ arbitrary: fc.constant(usual), weight: 7 }, fc.constant(value));

const field = fc.record({
  name: fc.constantFrom(...fieldNames),
  type: fc.oneof({ arbitrary: fc.constantFrom("Int", "Int!"), weight: 6 }, fc.constantFrom("ID", "Colour", "Missing")),
  argument: fc.oneof(
    { arbitrary: fc.constant(""), weight: 6 },
    fc.constantFrom("(x: Int)", "(x: Int! = 1)", "(x: ID!)"),
  ),
  isExclusive: fc.nat(7).map((roll) => roll === 0),
  description: rarely('"""\n  Två\n  rader\n  """\n  '),
});

const subgraph = fc.record({
  isFed2: fc.boolean(),
  key: rarely("", '@key(fields: "id")'),
  fields: fc.uniqueArray(field, { selector: ({ name }) => name, maxLength: 3 }),
  colours: fc.oneof({ arbitrary: fc.constant("RED BLUE"), weight: 4 }, fc.constantFrom("RED", "GREEN")),
});

/** Each file is one definition, so that files can come in any order. */
function filesOf(name, { isFed2, key, fields, colours }) {
  const share = isFed2 ? " @shareable" : "";
  const members = fields.map(
    (field) =>
      `extend type Aardvark {\n  ${field.description}${field.name}${field.argument}: ${field.type}${field.isExclusive ? "" : share}\n}`,
  );
  const definitions = [
    `type Query {\n  ${name.replace("-", "")}(colour: Colour): Aardvark\n}`,
    `type Aardvark ${key} {\n  id: ID!${share}\n}`,
    `enum Colour { ${colours} }`,
    ...members,
    ...(isFed2 ? [fed2("# @key @shareable")] : []),
  ];
  return Object.fromEntries(definitions.map((sdl, index) => [`${name}/${index}.graphql`, sdl]));
}

/** Small graphs of Federation 1 and 2 subgraphs in several files. Some compose, and the others have many kinds of fault. */
export const randomGraph = fc
  .array(subgraph, { minLength: 2, maxLength: subgraphNames.length })
  .map((subgraphs) =>
    Object.fromEntries(subgraphs.map((shape, index) => [subgraphNames[index], filesOf(subgraphNames[index], shape)])),
  );
