import { Kind, parse, print, visit } from "graphql";
import { fed2 } from "./graph.js";
import { randomEdit } from "./random-edit.js";

const fieldOf = (sdl) => parse(`type T { ${sdl} }`).definitions[0].fields[0];
const directiveOf = (sdl) => fieldOf(`f: Int ${sdl}`).directives[0];
const isObject = ({ kind }) => kind.startsWith("ObjectType");
const isField = ({ kind }) => kind === Kind.FIELD_DEFINITION;
const isDescribable = ({ kind }) => /(Type|Field|Value)Definition$/.test(kind) && !kind.startsWith("Operation");
const names = ["id", "name", "price", "aa", "extra", "more", "other", "spare"];

function changeOne(sdl, random, suits, change) {
  const document = parse(sdl);
  const candidates = [];
  visit(document, { enter: (node) => void (suits(node) && candidates.push(node)) });
  const chosen = random.pick(candidates);
  return print(visit(document, { enter: (node) => (node === chosen ? change(node) : undefined) }));
}

const withField = (sdl, random, type) =>
  changeOne(sdl, random, isObject, (node) => ({
    ...node,
    fields: node.fields.toSpliced(random.below(node.fields.length + 1), 0, fieldOf(`${random.pick(names)}: ${type}`)),
  }));
const withDirective = (directive) => (node) => ({ ...node, directives: [...node.directives, directiveOf(directive)] });

const describe = (sdl, random) =>
  changeOne(sdl, random, isDescribable, (node) => {
    const value = random.pick([undefined, "", "One", "Two\n\nparagraphs", "$& costs"]);
    return { ...node, description: value === undefined ? undefined : { kind: Kind.STRING, value } };
  });
const addScalar = (sdl, random) => withField(sdl, random, random.pick(["Int", "String!", "[ID]"]));

const edits = [
  describe,
  describe,
  describe,
  addScalar,
  addScalar,
  addScalar,
  (sdl) => `# A comment\n${sdl}`,
  (sdl, random) => changeOne(sdl, random, isField, () => null),
  (sdl, random) => print(randomEdit(parse(sdl), random, 1)),
  (sdl, random) => withField(sdl, random, random.pick([...sdl.matchAll(/type (\w+)/g), [0, "Missing"]])[1]),
  (sdl, random) => {
    const name = `Added${random.below(3)}`;
    return `${withField(sdl, random, name)}\ntype ${name} { a: Int b(big: ID = 9007199254740993): Int c: ${name} }`;
  },
  (sdl, random) => changeOne(sdl, random, isObject, withDirective(`@key(fields: "${random.pick(names)}")`)),
  (sdl, random) =>
    changeOne(
      sdl,
      random,
      ({ kind }) => kind === Kind.DIRECTIVE,
      () => null,
    ),
  (sdl, random) =>
    changeOne(
      sdl,
      random,
      isField,
      withDirective(
        random.pick([
          "@external",
          "@shareable",
          "@deprecated",
          "@inaccessible",
          '@tag(name: "a")',
          '@requires(fields: "name")',
        ]),
      ),
    ),
  (sdl) => (sdl.includes("@link") ? sdl.replace(/extend schema\s+@link\([^)]*\)/, "") : fed2(`${sdl} # @shareable`)),
  (sdl) => `${sdl}\ntype {`,
];

/** A graph after one save: one of the `original` subgraphs edited, removed or put back. It may be invalid. */
export function randomSave(graph, original, random) {
  const name = random.pick(Object.keys(original));
  if (!(name in graph)) return { ...graph, [name]: original[name] };
  if (random.chance(0.05)) return Object.fromEntries(Object.entries(graph).filter(([other]) => other !== name));
  return { ...graph, [name]: random.pick(edits)(graph[name], random) };
}
