import { buildSchema, graphql } from "graphql";
import { expect, it } from "vitest";
import { stringifyExact } from "../../../../src/gateway/exact-json.js";
import { Translator } from "../../../../src/gateway/subgraphs/translation/translator.js";
import { randomQuery, randomSource } from "../../../support/random-operation.js";

const nothing = { types: {}, members: {}, namespaces: [], entities: {}, links: {}, batchSize: 100, adapt: {} };

async function translating(sdl, translation, service) {
  const translator = await Translator.load(sdl, { ...nothing, ...translation });
  const sent = [];
  const send = async ({ query, variables }) => {
    sent.push(query);
    const result = await graphql({ ...service, source: query, variableValues: variables });
    return { ok: true, ...JSON.parse(JSON.stringify(result)) };
  };
  return { sent, send, ask: (query, variables = {}) => translator.answer({ query, variables }, send) };
}

it("answers behind a prefix and renames as the service does directly", async () => {
  const sdl = `type Query { find(by: Filter, tone: Tone): [Hit], one(tone: Tone! = DARK): Named }
    input Filter { tone: Tone, nested: [Filter] } enum Tone { DARK LIGHT } union Hit = Page | Post
    interface Named { label: String } type Page implements Named { label: String, tone: Tone, hit: Hit }
    type Post implements Named { label: String, echo(by: Filter): String, broken: Int }`;
  const inGraph = (text) =>
    text.replace(/\b(Filter|Tone|Hit|Named|Page|Post)\b/g, "X_$1").replace(/\b(find|nested|DARK|label|by)\b/g, "x_$1");
  const types = Object.fromEntries("Filter Tone Hit Named Page Post".split(" ").map((name) => [inGraph(name), name]));
  const renamed = "Query.find Query.find(by:) Post.echo(by:) Filter.nested Tone.DARK Named.label Page.label Post.label";
  const members = Object.fromEntries(renamed.split(" ").map((each) => [inGraph(each), each.match(/(\w+)\W*$/)[1]]));
  const post = {
    __typename: "Post",
    label: "b",
    echo: (given) => JSON.stringify(given),
    broken: () => new Error("No"),
  };
  const page = { __typename: "Page", label: "a", tone: "DARK", hit: post };
  const schema = buildSchema(sdl);
  const rootValue = { find: [page, null, post], one: ({ tone }) => (tone === "DARK" ? page : post) };
  const { ask, send } = await translating(inGraph(sdl), { types, members }, { schema, rootValue });
  const values = { Tone: "DARK", Filter: { tone: "DARK", nested: [{ tone: "LIGHT" }] } };
  const outcome = ({ data, errors }) => JSON.stringify([data, errors?.map(({ path }) => path)]);

  for (let seed = 1; seed <= 300; seed += 1) {
    const query = randomQuery(schema, randomSource(seed));
    const variables = Object.fromEntries(
      [...query.matchAll(/\$(\w+): \[?(\w+)/g)].map(([, v, type]) => [v, values[type]]),
    );
    const direct = await send({ query, variables });
    const through = await ask(inGraph(query), JSON.parse(inGraph(JSON.stringify(variables))));
    expect(direct.data, query).toBeDefined();
    expect(inGraph(outcome(through)), query).toBe(inGraph(outcome(direct)));
    expect(outcome(through), query).not.toMatch(/[:[]"(DARK|Page|Post)"/);
  }
});

const byId = (query, type, takesList = false) => ({
  query,
  takesList,
  arguments: [{ name: "id", type, from: ["id"] }],
});
const ENTITIES =
  "query($r: [_Any!]!) { _entities(representations: $r) { ... on Book { title next { next { id } } } } }";
const book = (id) => ({ id, title: id === 2 ? new Error("Torn") : `Book ${id}` });

it.each([
  ["aliases", byId("book", "Int!")],
  ["a list", byId("books", "[Int!]!", true)],
])("keeps one entity's failure from the others, and follows nested links, through %s", async (_way, lookup) => {
  const sdl = "type Query { book(id: Int!): Book!, books(id: [Int!]!): [Book!]!, after(id: Int!): Book }";
  const schema = buildSchema(`${sdl} type Book { id: Int!, title: String! }`);
  const rootValue = { book: ({ id }) => book(id), books: ({ id }) => id.map(book), after: ({ id }) => book(id + 10) };
  const translation = { entities: { Book: [lookup] }, links: { "Book.next": byId("after", "Int!") } };
  const graph = `${sdl} type Book { id: Int!, title: String!, next: Book }`;
  const { ask } = await translating(graph, translation, { schema, rootValue });
  const { data, errors } = await ask(ENTITIES, { r: ["1", 2, 3].map((id) => ({ __typename: "Book", id })) });
  expect(data._entities).toEqual(
    ["Book 1", null, "Book 3"].map((title, index) => ({ title, next: { next: { id: 21 + index } } })),
  );
  expect(errors).toMatchObject([{ message: "Torn", path: ["_entities", 1, "title"] }]);
});

it("runs the mutations of a namespace in order, in one request", async () => {
  let count = 0;
  const schema = buildSchema("type Query { a: Int } type Mutation { add: Int }");
  const graph = "type Mutation { cms: Cms } type Cms { add: Int }";
  const { ask, sent } = await translating(
    graph,
    { namespaces: ["Mutation.cms"] },
    { schema, rootValue: { add: () => ++count } },
  );
  const { data } = await ask("mutation { cms { add } b: cms { add __typename } cms { c: add } }");
  expect([data, sent.length]).toEqual([{ cms: { add: 1, c: 2 }, b: { add: 3, __typename: "Cms" } }, 1]);
});

it("keeps the digits of a key that it turns from text into a number", async () => {
  const sdl = "scalar Ref type Query { book(id: Int!): Book } type Book { id: Ref!, title: String }";
  const translator = await Translator.load(sdl, { ...nothing, entities: { Book: [byId("book", "Int!")] } });
  const query = "query($r: [_Any!]!) { _entities(representations: $r) { ... on Book { title } } }";
  const sent = [];
  await translator.answer(
    { query, variables: { r: [{ __typename: "Book", id: "9007199254740993" }] } },
    async (own) => {
      sent.push(stringifyExact(Object.values(own.variables)));
      return { ok: true, data: {} };
    },
  );
  expect(sent).toEqual(["[9007199254740993]"]);
});
