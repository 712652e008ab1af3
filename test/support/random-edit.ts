import { Kind, parse, parseType, parseValue, print, visit } from "graphql";

const inputValue = (sdl) => parse(`input I { ${sdl} }`).definitions[0].fields[0];
const withoutOne =
  (key) =>
  (node, { below }) => {
    const dropped = below(node[key]?.length ?? 0);
    return { ...node, [key]: node[key]?.filter((_, index) => index !== dropped) };
  };
const withInput =
  (key) =>
  (node, { pick, below }) => ({
    ...node,
    [key]: [...node[key], inputValue(`added${below(1000)}: ${pick(["Int", "Int!", "Int! = 1", "[Int!]"])}`)],
  });
const retype = (node, { pick }) => {
  const type = print(node.type);
  const types = [
    type.replace(/!?$/, (mark) => (mark ? "" : "!")),
    type.replace(/!?\]/, (end) => (end === "]" ? "!]" : "]")),
  ];
  return { ...node, type: parseType(pick([...types, ...types, `[${type}]`, type.replace(/\w+/, "String")])) };
};
const toggleDefault = (node) => ({
  ...node,
  defaultValue: node.defaultValue || !/^Int!?$/.test(print(node.type)) ? undefined : parseValue("7"),
});
const toggleOneOf = (node) => ({
  ...node,
  directives: node.directives.length > 0 ? [] : [{ kind: Kind.DIRECTIVE, name: { kind: Kind.NAME, value: "oneOf" } }],
});

const edits = {
  ObjectTypeDefinition: [withoutOne("fields"), withoutOne("interfaces")],
  InterfaceTypeDefinition: [withoutOne("fields")],
  UnionTypeDefinition: [withoutOne("types")],
  EnumTypeDefinition: [withoutOne("values")],
  InputObjectTypeDefinition: [withoutOne("fields"), withInput("fields"), toggleOneOf],
  FieldDefinition: [retype, withoutOne("arguments"), withInput("arguments")],
  InputValueDefinition: [retype, toggleDefault],
  DirectiveDefinition: [withoutOne("arguments"), withInput("arguments"), withoutOne("locations")],
};

/** Changes about `count` elements of a schema document. The result may be an invalid schema. */
export function randomEdit(document, random, count) {
  const candidates = new Map();
  visit(document, {
    enter(node) {
      if (node.kind in edits) (candidates.get(node.kind) ?? candidates.set(node.kind, []).get(node.kind)).push(node);
    },
  });
  // Every kind of element is as likely as any other, however rare it is.
  const chosen = new Set(Array.from({ length: count }, () => random.pick(random.pick([...candidates.values()]))));
  return visit(document, {
    enter: (node) => (chosen.has(node) ? random.pick(edits[node.kind])(node, random) : undefined),
  });
}
