import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Kind, parse, print } from "graphql";
import { parse as parseYaml } from "yaml";
import { refuse } from "../options.js";

const isEntity = ({ kind, directives, fields }) =>
  kind === Kind.OBJECT_TYPE_DEFINITION &&
  fields.length > 0 &&
  directives.some(({ name }) => name.value === "key") &&
  !directives.some(({ name }) => /^(extends|interfaceObject)$/.test(name.value));

const keysOf = ({ directives = [] }) =>
  directives
    .filter(({ name }) => name.value === "key")
    .map(print)
    .join();

/**
 * The file to edit and a type in it: the entity that the most subgraphs have, so that an edit can reach far. All of
 * them must give it the same resolvable keys, or a new field could be out of reach.
 */
export function chooseTarget(cwd) {
  const { subgraphs } = parseYaml(readFileSync(join(cwd, "subgraphs.yaml"), "utf8"));
  const definitions = Object.values(subgraphs).flatMap(({ schema: { file } }) =>
    parse(readFileSync(join(cwd, file), "utf8")).definitions.map((node) => ({ file, type: node.name?.value, node })),
  );
  const reach = (entity) => {
    const keys = definitions.filter(({ type }) => type === entity.type).map(({ node }) => keysOf(node));
    return new Set(keys).size === 1 && !keys[0].includes("resolvable: false") ? keys.length : 0;
  };
  const [target] = definitions
    .filter(({ node }) => isEntity(node))
    .map((entity) => ({ ...entity, reach: reach(entity) }))
    .filter((entity) => entity.reach > 0)
    .sort((a, b) => b.reach - a.reach);
  return target ?? refuse("The watch part needs a graph with an entity.");
}

const entityIn = (sdl, type) => parse(sdl).definitions.find((node) => isEntity(node) && node.name.value === type);
const insert = (sdl, offset, text) => `${sdl.slice(0, offset)} ${text} ${sdl.slice(offset)}`;
const addField = (sdl, type, field) => insert(sdl, entityIn(sdl, type).loc.end - 1, field);

function describe(sdl, type, text) {
  const [{ loc, name }] = entityIn(sdl, type).fields;
  return `${sdl.slice(0, loc.start)}"${text}" ${sdl.slice(name.loc.start)}`;
}

function addKey(sdl, type, field) {
  const withField = addField(sdl, type, `${field}: ID!`);
  return insert(withField, entityIn(withField, type).directives[0].loc.start, `@key(fields: "${field}")`);
}

/** Each takes the SDL, the entity's name and a number that makes the edit a new one. */
export const localEdits = {
  "a description": (sdl, type, n) => describe(sdl, type, `Edit ${n}.`),
  "a scalar field": (sdl, type, n) => addField(sdl, type, `benchScalar${n}: Int`),
};

export const wideEdits = {
  "a key": (sdl, type, n) => addKey(sdl, type, `benchKey${n}`),
  "an entity field": (sdl, type, n) => addField(sdl, type, `benchLink${n}: ${type}`),
};

export const faultyEdits = {
  "a syntax error": (sdl, type, n) => addField(sdl, type, `benchBroken${n}: : Int`),
  "an unknown type": (sdl, type, n) => addField(sdl, type, `benchBroken${n}: BenchMissing`),
};
