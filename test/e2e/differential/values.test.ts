import { buildSchema, getNullableType, isEnumType, isInputObjectType, isListType, isNonNullType } from "graphql";
import { expect, it } from "vitest";
import { postGraphql, startGateway } from "../../support/gateway.js";
import { fed2 } from "../../support/graph.js";
import { composeServices, startPlainService } from "../../support/plain-service.js";
import { randomSource } from "../../support/random-operation.js";
import { startSubgraph } from "../../support/subgraph.js";

const fields = `int: Int = 3, float: Float, text: String = "own", on: Boolean, id: ID, tone: Tone = DARK, json: Json,
  ids: [ID!], grid: [[Int]], jsons: [Json], inner: Filter, all: [Filter!], need: Int! = 1`;
const sdl = `scalar Json enum Tone { DARK LIGHT } input Filter { ${fields} }
  type Query { echo(${fields}): Json }`;
const schema = buildSchema(sdl);
const leaves = {
  Int: ["0", "-1", "7"],
  Float: ["0", "0.0", "1.5", "-2e3"],
  String: ['""', '"null"', '"a\\n\\"b"', '"""\n  c\n  """'],
  Boolean: ["true", "false"],
  ID: ["0", '""', '"07"', "12"],
  Json: ["0", "1.0", '""', "false", "null", "RED"],
};

/** One call of `echo`, with literals, variables and defaults at any depth. */
function randomCall({ chance, pick }) {
  const some = (items) => items.filter(() => chance(0.25));
  const times = (make) => Array.from({ length: pick([0, 1, 2]) }, make);
  const definitions = [];
  const pairs = (inputs, depth, isConstant) =>
    some(inputs).map(({ name, type }) => `${name}: ${value(type, depth + 1, isConstant)}`);

  function value(declared, depth, isConstant) {
    if (!isConstant && chance(0.25)) {
      const hasDefault = isNonNullType(declared) || chance(0.8);
      const type = getNullableType(declared);
      definitions.push(`$v${definitions.length}: ${type}${hasDefault ? ` = ${value(declared, depth, true)}` : ""}`);
      return `$v${definitions.length - 1}`;
    }
    if (!isNonNullType(declared) && (depth > 3 || chance(0.1))) return "null";
    const type = getNullableType(declared);
    const item = (of) => () => value(of, depth + 1, isConstant);
    if (isListType(type)) return chance(0.2) ? value(type.ofType, depth + 1, true) : `[${times(item(type.ofType))}]`;
    if (isInputObjectType(type)) return `{${pairs(Object.values(type.getFields()), depth, isConstant)}}`;
    if (isEnumType(type)) return pick(type.getValues()).name;
    if (type.name !== "Json" || chance(0.4)) return pick(leaves[type.name]);
    return chance(0.3) ? `[${times(item(type))}]` : `{${times((_, at) => `k${at}: ${item(type)()}`)}}`;
  }

  const given = pairs(schema.getQueryType().getFields().echo.args, 0, false);
  return `query${definitions.length > 0 ? `(${definitions})` : ""} { echo${given.length > 0 ? `(${given})` : ""} }`;
}

const echo = (given) => given;

it.each([
  ["subgraph", () => startSubgraph(fed2(sdl), { Query: { echo: (_root, given) => echo(given) } })],
  ["plain service", async () => ({ ...(await startPlainService(sdl, { echo })), adapt: {} })],
])("gives a %s the arguments that it gets when it is asked directly", async (_kind, start) => {
  const server = await start();
  const gateway = await startGateway({ artifact: await composeServices({ server }) });
  for (let seed = 1; seed <= 150; seed += 1) {
    const query = randomCall(randomSource(seed));
    const direct = await (await postGraphql(server.url, { query })).json();
    expect(direct.errors, query).toBeUndefined();
    expect(await gateway.query(query), query).toEqual(direct);
  }
});
