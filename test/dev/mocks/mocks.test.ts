import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse, visit } from "graphql";
import { describe, expect, it } from "vitest";
import { Mocks } from "../../../src/dev/mocks/mocks.js";
import { buildMockSchema } from "../../../src/dev/mocks/schema.js";
import { repositoryRoot } from "../../support/cli.js";
import { artifactOf } from "../../support/graph.js";
import { randomQuery, randomSource } from "../../support/random-operation.js";

const link = (imports) => `extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: ${imports})`;
const subgraph = (sdl) => ({ name: "a", sdl: `${link('["@key", "@inaccessible", "@interfaceObject"]')} ${sdl}` });
const [users, products, reviews, orders] = ["users", "products", "reviews", "orders"].map((name) => ({
  name,
  sdl: readFileSync(join(repositoryRoot, "examples/shop", name, "schema.graphql"), "utf8"),
}));
const media = subgraph(`
  type Query { media: [Media!]! search(limit: Int): [Result!]! books: [Book!]! }
  interface Media @key(fields: "id") { id: ID! title: String! }
  type Book implements Media @key(fields: "id") { id: ID! title: String! format: Format! similar: [Media!]! }
  type Film implements Media @key(fields: "id") { id: ID! title: String! cast: [[String!]!]! }
  type Draft @inaccessible { id: ID! }
  union Result = Book | Draft
  enum Format { PAPER SCROLL @inaccessible AUDIO }`);

async function ask(target, query, variables = {}, mocks = new Mocks()) {
  const { data, errors } = JSON.parse(await mocks.answer(target, JSON.stringify({ query, variables })));
  expect(errors, query).toBeUndefined();
  return data;
}
const entitiesQuery = (selection) => `query ($r: [_Any!]!) { _entities(representations: $r) { ${selection} } }`;
async function entity(target, representation, fields, mocks = new Mocks()) {
  const query = entitiesQuery(`... on ${representation.__typename} { ${fields} }`);
  return (await ask(target, query, { r: [representation] }, mocks))._entities[0];
}
const ids = (items) => items.map(({ id }) => id);

describe("schemas", () => {
  it.each([
    ["Federation 1 without a Query", 'extend type User @key(fields: "id") { id: ID! @external age: Int! }'],
    [
      "renamed roots and imports",
      `${link('[{ name: "@key", as: "@id" }]')} schema { query: Root } type Root { a: Int }
       type User @id(fields: "id") { id: ID! } extend type User { age: Int! }`,
    ],
    [
      "code-first definitions",
      `directive @key(fields: _FieldSet!) on OBJECT scalar _FieldSet scalar _Any union _Entity = User
       type _Service { sdl: String } type User @key(fields: "id") { id: ID! age: Int! }
       type Query { _entities(representations: [_Any!]!): [_Entity]! _service: _Service! }`,
    ],
  ])("answers from %s", async (_, sdl) => {
    const user = { __typename: "User", id: "7" };
    const plain = subgraph('type User @key(fields: "id") { id: ID! age: Int! }');
    expect(await entity({ name: "a", sdl }, user, "id age")).toEqual(await entity(plain, user, "id age"));
  });

  it("answers bad input with an error, and ignores it when observing", async () => {
    const mocks = new Mocks();
    mocks.observe(users, "{", "<html>");
    expect(JSON.parse(await mocks.answer(users, "{}"))).toEqual({
      errors: [{ message: "The mock of users cannot answer. The request has no query." }],
    });
  });

  it("answers generated operations without errors, and alike in every process", async () => {
    for (const target of [users, products, reviews, orders, media]) {
      const { schema } = buildMockSchema(target.sdl);
      delete schema.getQueryType().getFields()._entities;
      delete schema.getTypeMap()._Entity;
      const mocks = new Mocks();
      for (let seed = 1; seed <= 8; seed++) {
        const query = randomQuery(schema, randomSource(seed * 7919));
        const variables = {};
        visit(parse(query), {
          VariableDefinition({ variable, type }) {
            const { name } = type.type ?? type;
            variables[variable.name.value] = name.value === "Int" ? 2 : "5";
          },
        });
        expect(await ask(target, query, variables, mocks)).toEqual(await ask(target, query, variables));
      }
    }
  });
});

describe("values", () => {
  it("suits them to names and types", async () => {
    const target = subgraph(`scalar DateTime scalar JSON type Query { me: User! }
      type User { name: String! email: String! avatarUrl: String! createdAt: DateTime! rating: Float! meta: JSON }`);
    const { me } = await ask(target, "{ me { name email avatarUrl createdAt rating meta } }");
    expect(me.email).toMatch(new RegExp(`^${me.name.toLowerCase().replace(" ", "\\.")}\\d+@example\\.com$`));
    expect(me.avatarUrl).toMatch(/^https:\/\/example\.com\/.+\.png$/);
    expect(new Date(me.createdAt).toISOString()).toBe(me.createdAt);
    expect(Math.abs(me.rating - 3)).toBeLessThanOrEqual(2);
    expect(me.meta).toEqual({ label: expect.any(String), count: expect.any(Number) });
  });

  it("never gives what is inaccessible, here or in another subgraph", async () => {
    const query = "{ search(limit: 20) { ... on Book { format } } }";
    const formats = ({ search }) => [...new Set(search.map(({ format }) => format))].sort();
    expect(formats(await ask(media, query))).toEqual(["AUDIO", "PAPER"]);
    const graph = artifactOf({ a: media.sdl, b: subgraph("enum Format { PAPER AUDIO @inaccessible }").sdl });
    expect(formats(JSON.parse(await new Mocks().answer(media, JSON.stringify({ query }), graph)).data)).toEqual([
      "PAPER",
    ]);
  });

  it("pages through a connection to its end", async () => {
    const query = `query ($after: String) { products(after: $after) {
      edges { cursor node { name } } pageInfo { hasNextPage endCursor } } }`;
    const pages = [];
    do pages.push((await ask(products, query, { after: pages.at(-1)?.pageInfo.endCursor })).products);
    while (pages.at(-1).pageInfo.hasNextPage);
    expect(pages.map(({ edges }) => edges.length)).toEqual([10, 10, 5]);
    expect(pages[0].pageInfo.endCursor).toBe(pages[0].edges[9].cursor);
    expect(new Set(pages.flatMap(({ edges }) => edges.map(({ node }) => node.name))).size).toBe(25);
  });
});

describe("entities", () => {
  it("have the same values by any path, alias or subgraph", async () => {
    const [{ author }] = (await ask(reviews, "{ reviews { author { id name } } }")).reviews;
    const data = await ask(users, `{ users { id name } user(id: ${author.id}) { n: name } }`);
    expect(ids(data.users)).toEqual(["1", "2", "3"]);
    expect(data.users).toContainEqual(author);
    expect(data.user.n).toBe(author.name);
  });

  it("have the same values by any key", async () => {
    const target = subgraph(`type Org { id: Int! } type User @key(fields: "id") @key(fields: "email")
      @key(fields: "code org { id }") { id: ID! email: String! code: String! org: Org! name: String! }`);
    const fields = "id email code org { id } name";
    const by = (key, mocks) => entity(target, { __typename: "User", ...key }, fields, mocks);
    const user = await by({ id: "7" });
    expect(await by({ email: user.email })).toEqual(user);
    expect(await by({ code: user.code, org: user.org })).toEqual(user);

    const mocks = new Mocks();
    const other = await by({ id: "u-x" }, mocks);
    expect(await by({ email: other.email }, mocks)).toEqual(other);
  });

  it("agree between an entity interface and its interface object", async () => {
    const outside = subgraph('type Media @key(fields: "id") @interfaceObject { id: ID! title: String! }');
    const data = await ask(media, "{ media { __typename id title } books { __typename id title } }");
    for (const item of [...data.media, ...data.books]) {
      const representation = { __typename: "Media", id: item.id };
      expect(await entity(media, representation, "__typename id title")).toEqual(item);
      expect(await entity(outside, representation, "title")).toEqual({ title: item.title });
    }
  });

  it("echo keys and required fields, in each of several aliased fields", async () => {
    const query = `query ($a: [_Any!]!, $b: [_Any!]!) {
      a: _entities(representations: $a) { ... on Product { id weight } }
      b: _entities(representations: $b) { ... on User { id } } }`;
    const variables = { a: [{ __typename: "Product", id: "p", weight: 12345 }], b: [{ __typename: "User", id: "u" }] };
    expect(await ask(orders, query, variables)).toEqual({ a: [{ id: "p", weight: 12345 }], b: [{ id: "u" }] });
  });

  it("keep the digits of a long key", async () => {
    const target = subgraph('scalar Long type Query { a(id: Long!): A } type A @key(fields: "id") { id: Long! }');
    const answer = await new Mocks().answer(target, '{"query":"{ a(id: 9007199254740993) { id } }"}');
    expect(answer).toBe('{"data":{"a":{"id":9007199254740993}}}');
  });
});

describe("arguments", () => {
  const target = subgraph(`type Query { users(ids: [ID!]): [User!]! byEmail(email: String!): User }
    type Mutation { updateUser(input: Change!): UpdateUserPayload! } input Change { userId: ID! name: String age: String }
    type UpdateUserPayload { user: User errors: [String!]! }
    type User @key(fields: "id") { id: ID! name: String! email: String! age: Int! }`);

  it("name the entities that a query returns", async () => {
    const data = await ask(target, "{ users(ids: [9, 4]) { id email } }");
    expect(ids(data.users)).toEqual(["9", "4"]);
    expect(await ask(target, `{ byEmail(email: "${data.users[0].email}") { id } }`)).toEqual({ byEmail: { id: "9" } });
  });

  it("show in a mutation's payload, where their types suit", async () => {
    const query =
      'mutation { updateUser(input: { userId: 8, name: "Zed", age: "old" }) { user { id name age } errors } }';
    expect(await ask(target, query)).toEqual({
      updateUser: { user: { id: "8", name: "Zed", age: expect.any(Number) }, errors: [] },
    });
  });

  it.each([
    [
      "query",
      "user",
      "where",
      "Where",
      '{ id: { eq: "7" }, name: { eq: "x" } }',
      { id: { eq: "7" }, name: { eq: "x" } },
    ],
    ["query", "users", "after", "Cursor", "{ at: 1 }", { at: 1 }],
    ["mutation", "save", "meta", "JSON", "{ a: 1 }", { a: 1 }],
  ])("may be objects written in the %s %s, as in a variable", async (kind, field, name, type, literal, value) => {
    const filtered = subgraph(`
      scalar JSON input Is { eq: String } input Where { id: Is name: Is } input Cursor { at: Int }
      type Query { user(where: Where): User users(after: Cursor): [User] } type Mutation { save(meta: JSON): User }
      type User @key(fields: "id") { id: ID! name: String! meta: JSON }`);
    const call = (given) => `{ ${field}(${name}: ${given}) { id name meta } }`;
    expect(await ask(filtered, `${kind} ${call(literal)}`)).toEqual(
      await ask(filtered, `${kind} ($value: ${type}) ${call("$value")}`, { value }),
    );
  });

  it("name what a mutation's result refers to", async () => {
    const query = `mutation { placeOrder(userId: 9, items: [{ productId: "p", quantity: 40 }]) {
      buyer { id } items { quantity product { id } } } }`;
    expect(await ask(orders, query)).toEqual({
      placeOrder: { buyer: { id: "9" }, items: [{ quantity: 40, product: { id: "p" } }] },
    });
  });
});

describe("real keys", () => {
  const observe = (mocks, query, data, variables = {}) =>
    mocks.observe(users, JSON.stringify({ query, variables }), JSON.stringify({ data }));
  const authorOf = async (mocks, id) =>
    (await entity(reviews, { __typename: "Review", id }, "author { id }", mocks)).author.id;

  it("go into new references, while old references stay", async () => {
    const mocks = new Mocks();
    const before = await authorOf(mocks, "old");
    observe(mocks, "{ all: users { ...F } } fragment F on User { key: id id: name }", {
      all: [{ key: "u1", id: "Al" }],
    });
    expect(await authorOf(mocks, "new")).toBe("u1");
    expect(await authorOf(mocks, "old")).toBe(before);
  });

  it("exclude a mock's own key that a subgraph repeated, and one that it did not find", async () => {
    const mocks = new Mocks();
    await ask(users, "{ users { id } }", {}, mocks);
    const r = ["1", "2"].map((id) => ({ __typename: "User", id }));
    observe(mocks, entitiesQuery("... on User { name }"), { _entities: [{ name: "Al" }, null] }, { r });
    const authors = await Promise.all([..."abcdefghijkl"].map((id) => authorOf(mocks, id)));
    expect(new Set(authors)).toEqual(new Set(["1", "3"]));
  });
});
