import { doTypesOverlap, getNamedType, isAbstractType, isCompositeType, isLeafType, parse, validate } from "graphql";

/** Some are the names of keys and required fields, and some mean something to JavaScript or to the planner. */
const aliases = ["a", "b", "id", "sku", "price", "weight", "__proto__", "constructor", "name__alias_0", "_gw0_id"];
const variableNames = ["v", "representations", "constructor", "_gw0"];

function attempt(schema, { below, chance, pick }) {
  const definitions = new Map();
  const variables = {};
  const fragments = [];
  const composites = Object.values(schema.getTypeMap()).filter(
    (type) => isCompositeType(type) && !type.name.startsWith("__"),
  );

  function value(type, options) {
    if (chance(0.5)) return pick(options);
    const name = variableNames[definitions.size] ?? `v${definitions.size}`;
    const isGiven = chance(0.7);
    definitions.set(name, `$${name}: ${type}${isGiven && chance(0.5) ? "!" : ` = ${pick(options)}`}`);
    if (isGiven) variables[name] = pick(options);
    return `$${name}`;
  }
  const condition = () =>
    chance(0.12) ? ` @${pick(["skip", "include"])}(if: ${value("Boolean", [true, false])})` : "";

  function fragment(type, depth) {
    const overlaps = (other) => other === type || doTypesOverlap(schema, type, other);
    const known = fragments.filter(({ on }) => overlaps(on));
    if (known.length > 0 && chance(0.3)) return `...${pick(known).name}${condition()}`;
    const on = pick(composites.filter(overlaps));
    if (chance(0.15)) return `...${condition()} ${selection(type, depth)}`;
    const body = selection(on, depth);
    if (chance(0.6)) return `... on ${on}${condition()} ${body}`;
    fragments.push({ name: `F${fragments.length}`, on, body });
    return `...${fragments.at(-1).name}${condition()}`;
  }

  function selection(type, depth) {
    const fields = "getFields" in type ? Object.values(type.getFields()) : [];
    const parts = Array.from({ length: 1 + below(4) }, () => {
      if (depth < 5 && chance(isAbstractType(type) ? 0.55 : 0.12)) return fragment(type, depth + 1);
      const alias = chance(0.25) ? `${pick(aliases)}: ` : "";
      const field = pick(fields.filter(({ type }) => depth < 4 || isLeafType(getNamedType(type))));
      if (!field || chance(0.08)) return `${alias}__typename`;
      const given = field.args
        .filter(() => chance(0.7))
        .map(({ name, type }) => `${name}: ${value(type, type.name === "Int" ? [1, 2] : ["EUR", "USD"])}`);
      const named = getNamedType(field.type);
      return `${alias}${field.name}${given.length > 0 ? `(${given})` : ""}${condition()} ${isLeafType(named) ? "" : selection(named, depth + 1)}`;
    });
    return `{ ${parts.join(" ")} }`;
  }

  const body = selection(schema.getQueryType(), 0);
  const head = definitions.size > 0 ? `query Q(${[...definitions.values()].join(", ")})` : "";
  return {
    query: [head, body, ...fragments.map(({ name, on, body }) => `fragment ${name} on ${on} ${body}`)].join(" "),
    variables,
  };
}

/** A valid query in which names repeat and collide as far as GraphQL allows. */
export function randomRequest(schema, random) {
  for (;;) {
    const request = attempt(schema, random);
    if (validate(schema, parse(request.query)).length === 0) return request;
  }
}
