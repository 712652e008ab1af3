import { expect, it } from "vitest";
import { errorsIn, startFederation } from "../support/federation.js";

it("gives the client and each @requires the value for its own arguments", async () => {
  const rates = { EUR: 1, USD: 2, GBP: 3 };
  const price = (_parent, { currency }) => 100 * rates[currency];
  const common = "enum Currency { EUR USD GBP }";
  const { gateway, tax } = await startFederation({
    shop: [
      `${common} type Query { top: [Item] } type Item @key(fields: "id") { id: ID! price(currency: Currency = GBP): Int kind: Kind }
      type Kind @shareable { mean(currency: Currency!): Int }`,
      { Query: { top: () => [{ id: 1, kind: {} }] }, Item: { price }, Kind: { mean: price } },
    ],
    tax: [
      `${common} type Kind @shareable { mean(currency: Currency!): Int }
      type Item @key(fields: "id") {
        id: ID! price(currency: Currency = GBP): Int @external kind: Kind @external
        usd: Int @requires(fields: "price(currency: USD)") eur: Int @requires(fields: "price(currency: EUR)") gbp: Int @requires(fields: "price")
        meanUsd: Int @requires(fields: "kind { mean(currency: USD) }") meanEur: Int @requires(fields: "kind { mean(currency: EUR) }")
      }`,
      {
        Item: {
          usd: (i) => i.price,
          eur: (i) => i.price,
          gbp: (i) => i.price,
          meanUsd: (i) => i.kind.mean,
          meanEur: (i) => i.kind.mean,
        },
      },
    ],
  });
  expect(
    await gateway.query("{ top { price(currency: EUR) usd eur gbp meanUsd meanEur kind { mean(currency: GBP) } } }"),
  ).toEqual({
    data: { top: [{ price: 100, usd: 200, eur: 100, gbp: 300, meanUsd: 200, meanEur: 100, kind: { mean: 300 } }] },
  });
  expect(tax.received).toHaveLength(1);
});

it("returns from a detour by a key that is resolvable", async () => {
  const { gateway, b } = await startFederation({
    a: ['type T @key(fields: "id") { id: ID! name: String }', { T: { name: ({ id }) => `name ${id}` } }],
    b: [
      `type Query { t: T } type T @key(fields: "id", resolvable: false) @key(fields: "code") {
        id: ID! code: ID! name: String @external label: String @requires(fields: "name") }`,
      { Query: { t: () => ({ id: 1, code: "c" }) }, T: { label: ({ code, name }) => `${code}: ${name}` } },
    ],
  });
  expect(await gateway.query("{ t { label } }")).toEqual({ data: { t: { label: "c: name 1" } } });
  expect(b.received[1].variables.representations).toEqual([{ __typename: "T", code: "c", name: "name 1" }]);
});

it("returns by a resolvable key whose field it must first fetch elsewhere", async () => {
  const { gateway, b } = await startFederation({
    a: ['type T @key(fields: "id") { id: ID! code: ID! name: String }', { T: { code: () => "c", name: () => "n" } }],
    b: [
      `type Query { t: T } type T @key(fields: "id", resolvable: false) @key(fields: "code") {
        id: ID! code: ID! @external name: String @external label: String @requires(fields: "name") }`,
      { Query: { t: () => ({ id: 1 }) }, T: { label: ({ code, name }) => `${code}: ${name}` } },
    ],
  });
  expect(await gateway.query("{ t { label } }")).toEqual({ data: { t: { label: "c: n" } } });
  expect(b.received).toHaveLength(2);
});

it("refuses a field that no subgraph can reach", async () => {
  const { gateway } = await startFederation({
    a: ['type Query { thing: Thing } interface Thing @key(fields: "id") { id: ID! }'],
    b: ['type Thing @interfaceObject @key(fields: "id", resolvable: false) { id: ID! size: Int }'],
  });
  expect(await gateway.query("{ thing { id size } }")).toEqual({
    errors: [{ message: expect.stringContaining("Thing.size"), extensions: { code: "QUERY_PLANNING_FAILED" } }],
  });
  expect(await gateway.query("{ thing { id } }")).toEqual({ data: { thing: null } });
});

it("sends each object to an @interfaceObject under its own interface's name", async () => {
  const entity = (kind, name) => `${kind} ${name} @key(fields: "id") { id: ID! }`;
  const { gateway } = await startFederation({
    a: [
      `type Query { all: [U] } union U = S | T ${entity("interface", "I")} ${entity("interface", "J")}
      ${entity("type", "S implements I")} ${entity("type", "T implements J")}`,
      { Query: { all: () => ["S", "T"].map((__typename) => ({ __typename, id: 1 })) } },
    ],
    b: [
      'type I @interfaceObject @key(fields: "id") { id: ID! i: Int } type J @interfaceObject @key(fields: "id") { id: ID! j: Int }',
      { I: { i: () => 1 }, J: { j: () => 2 } },
    ],
  });
  expect(await gateway.query("{ all { ... on I { i } ... on T { j } __typename } }")).toEqual({
    data: {
      all: [
        { i: 1, __typename: "S" },
        { j: 2, __typename: "T" },
      ],
    },
  });
});

it("keeps apart fields whose types differ only in a subgraph, whatever their values", async () => {
  const types = (mark) => `type A @shareable { n: Int${mark} } type B @shareable { n: Int }`;
  const { gateway } = await startFederation({
    a: [
      `type Query { all: [U] } union U = A | B ${types("!")}`,
      { Query: { all: () => ["A", "B"].map((__typename) => ({ __typename, n: 0 })) } },
    ],
    b: [types("")],
  });
  expect(await gateway.query("{ all { ... on A { n } ... on B { n } } }")).toEqual({
    data: { all: [{ n: 0 }, { n: 0 }] },
  });
});

it("gives each position its own @fromContext value, in one request", async () => {
  const shelves = () => [
    { id: 1, unit: { name: "kg" } },
    { id: 2, unit: { name: "lb" } },
    { id: 3, unit: null },
    { id: 4, unit: new Error("No unit.") },
  ];
  const { gateway, scale } = await startFederation({
    store: [
      `type Query { shelves: [Shelf] } type Unit @shareable { name: String }
      type Shelf @key(fields: "id") { id: ID! unit: Unit @shareable }
      type Box @key(fields: "id") { id: ID! }`,
      { Query: { shelves } },
    ],
    boxes: [
      'type Shelf @key(fields: "id") { id: ID! boxes: [Box] } type Box @key(fields: "id") { id: ID! }',
      { Shelf: { boxes: () => [{ id: 7 }, { id: 8 }] } },
    ],
    scale: [
      `type Unit @shareable { name: String } type Shelf @key(fields: "id") @context(name: "shelf") { id: ID! unit: Unit @external }
      type Box @key(fields: "id") { id: ID! tag: ID weight(unit: String @fromContext(field: "$shelf { unit { name } }")): String }`,
      { Box: { tag: ({ id }) => id, weight: ({ id }, { unit }) => `${id} ${unit}` } },
    ],
  });
  const answer = await gateway.query("{ shelves { unit: id boxes { weight } } }");
  expect(answer.data.shelves.map(({ boxes }) => boxes.map(({ weight }) => weight))).toEqual([
    ["7 kg", "8 kg"],
    ["7 lb", "8 lb"],
    ["7 null", "8 null"],
    [null, null],
  ]);
  expect(answer.errors.map(({ message, path }) => `${path} ${message}`)).toEqual([
    "shelves,3,boxes,0,weight No unit.",
    "shelves,3,boxes,1,weight No unit.",
  ]);
  expect(scale.received).toHaveLength(1);
});

it("takes a context from the nearest ancestor, within one subgraph too", async () => {
  const { gateway } = await startFederation({
    a: [
      `type Query { top: Folder } type Folder @key(fields: "id") @context(name: "folder") { id: ID! sub: Folder file: File }
      type File @key(fields: "id") { id: ID! home(id: ID @fromContext(field: "$folder { id }")): ID }`,
      {
        Query: { top: () => ({ id: "x" }) },
        Folder: { sub: ({ id }) => ({ id: `${id}x` }), file: () => ({ id: 1 }) },
        File: { home: (_file, { id }) => id },
      },
    ],
  });
  expect(await gateway.query("{ top { file { home } sub { file { home } } } }")).toEqual({
    data: { top: { file: { home: "x" }, sub: { file: { home: "xx" } } } },
  });
});

it("follows the labels of @override, by percentage and from the config", async () => {
  const fields = { none: "percent(0)", half: "percent(50)", all: "percent(100)", on: "on", off: "off" };
  const sdl = (mark) =>
    `type Query { ${Object.entries(fields)
      .map(([name, label]) => `${name}: String ${mark(label)}`)
      .join(" ")} }`;
  const answering = (value) => ({ Query: Object.fromEntries(Object.keys(fields).map((name) => [name, () => value])) });
  const { gateway } = await startFederation(
    {
      old: [sdl(() => ""), answering("old")],
      new: [sdl((label) => `@override(from: "old", label: "${label}")`), answering("new")],
    },
    { config: { override_labels: { on: true } } },
  );
  const answers = await Promise.all(Array.from({ length: 40 }, () => gateway.query("{ none half all on off }")));
  expect(new Set(answers.map(({ data }) => Object.values(data).join()))).toEqual(
    new Set(["old,old,new,new,old", "old,new,new,new,old"]),
  );
});

it("passes executable directives on, and keeps them off the fields that it needs itself", async () => {
  const directives = "directive @upper(when: Boolean) on FIELD directive @audit(tag: String) on MUTATION";
  const { gateway, a, b } = await startFederation({
    a: [
      `${directives} type Query { n: Int } type Mutation { make: T } type T @key(fields: "id") { id: ID! }`,
      { Mutation: { make: () => ({ id: "x" }) } },
    ],
    b: [`${directives} type T @key(fields: "id") { id: ID! name: String }`, { T: { name: () => "y" } }],
  });
  const query = "mutation ($w: Boolean, $t: String) @audit(tag: $t) { make { id @upper name @upper(when: $w) } }";
  expect(await gateway.query(query, { w: true, t: "t" })).toEqual({ data: { make: { id: "x", name: "y" } } });
  expect(a.received).toMatchObject([
    {
      query: expect.stringMatching(/^mutation\(\$t:String\)@audit\(tag:\$t\).* id \w+:id@upper/),
      variables: { t: "t" },
    },
  ]);
  expect(b.received).toMatchObject([{ query: expect.stringContaining("name@upper(when:$w)"), variables: { w: true } }]);
});

it("finishes each field of a mutation before the next, and stops when a null reaches the top", async () => {
  let total = 0;
  const set = (value) => {
    total = value;
    return total;
  };
  const add = (_root, { n }) => (n < 0 ? new Error("Too low.") : { id: 1, now: set(total + n) });
  const { gateway, counter } = await startFederation({
    counter: [
      'type Query { n: Int } type Mutation { add(n: Int): Sum! } type Sum @key(fields: "id") { id: ID! now: Int }',
      { Mutation: { add } },
    ],
    doubler: [
      'type Mutation { double: Int } type Sum @key(fields: "id") { id: ID! later: Int }',
      { Mutation: { double: () => set(total * 2) }, Sum: { later: () => total } },
    ],
  });
  expect(
    await gateway.query(
      "mutation { a: add(n: 1) { later } b: add(n: 1) { now } c: add(n: 1) { later } double __typename d: add(n: 1) { now } }",
    ),
  ).toEqual({
    data: { a: { later: 1 }, b: { now: 2 }, c: { later: 3 }, double: 6, __typename: "Mutation", d: { now: 7 } },
  });
  expect(counter.received).toHaveLength(3);

  const failed = await gateway.query("mutation { a: add(n: -1) { now } double b: add(n: 1) { now } }");
  expect([failed.data, errorsIn(failed), total]).toEqual([null, ["a DOWNSTREAM_SERVICE_ERROR"], 7]);
});

it("sends each entity once, and one request to a subgraph for all that is ready", async () => {
  const posts = () => [1, 2, 1, 1].map((id) => ({ author: { id }, editor: { id: id + 1 }, reader: { id } }));
  const { gateway, users } = await startFederation({
    posts: [
      'type Query { posts: [Post] } type Post { author: User editor: User reader: User } type User @key(fields: "id") { id: ID! }',
      { Query: { posts } },
    ],
    users: [
      'type User @key(fields: "id") { id: ID! name: ID age: Int }',
      { User: { name: ({ id }) => `u${id}`, age: ({ id }) => Number(id) } },
    ],
  });
  const { data } = await gateway.query("{ posts { author { name } editor { name } reader { age } } }");
  expect(data.posts.map(({ author, editor, reader }) => `${author.name} ${editor.name} ${reader.age}`)).toEqual([
    "u1 u2 1",
    "u2 u3 2",
    "u1 u2 1",
    "u1 u2 1",
  ]);
  const sent = users.received.map(({ variables }) =>
    Object.values(variables)
      .map((list) =>
        list
          .map(({ id }) => id)
          .sort()
          .join(),
      )
      .sort(),
  );
  expect(sent).toEqual([["1,2", "1,2,3"]]);
});

it("asks a subgraph once for an entity's plain fields and its @requires fields", async () => {
  const { gateway, post } = await startFederation({
    list: ['type Query { top: Item } type Item @key(fields: "id") { id: ID! }', { Query: { top: () => ({ id: 1 }) } }],
    facts: ['type Item @key(fields: "id") { id: ID! weight: Int }', { Item: { weight: () => 2 } }],
    post: [
      'type Item @key(fields: "id") { id: ID! weight: Int @external cost: Int @requires(fields: "weight") days: Int }',
      { Item: { cost: ({ weight }) => weight * 2, days: () => 3 } },
    ],
  });
  expect(await gateway.query("{ top { days weight cost } }")).toEqual({
    data: { top: { days: 3, weight: 2, cost: 4 } },
  });
  expect(post.received).toHaveLength(1);
});
