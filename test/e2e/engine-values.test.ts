import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { buildClientSchema, getIntrospectionQuery, printSchema } from "graphql";
import { expect, it } from "vitest";
import { buildApiSchema } from "../../src/artifact/api-schema.js";
import { besidesDefer } from "../support/deferred.js";
import { errorsIn, startFederation } from "../support/federation.js";
import { startGateway } from "../support/gateway.js";
import { artifactOf, fed2 } from "../support/graph.js";
import { listenOnLoopback, unwrap } from "../support/inputs.js";
import { startSubgraph } from "../support/subgraph.js";

const BIG = "9007199254740993";

it("keeps the digits of large numbers in variables, literals, defaults, keys and results", async () => {
  const bodies = [];
  const answers = {
    a: `{"data":{"find":{"__typename":"T","n":${BIG},"id":${BIG},"json":{"__proto__":[-${BIG},0.12345678901234567890123],"s":"a: ${BIG}"}}}}`,
    b: `{"data":{"_entities":[{"next":${BIG}1}]}}`,
  };
  const host = await listenOnLoopback(
    createServer(async (request, response) => {
      bodies.push(await text(request));
      response.end(answers[request.url.slice(1)]);
    }),
  );
  const graph = {
    a: fed2(
      'scalar Big type Query { find(a: Big, b: [Big], c: Big, d: ID, e: Big): T } type T @key(fields: "n") { n: Big id: ID json: Big }',
    ),
    b: fed2('scalar Big type T @key(fields: "n") { n: Big next: Big }'),
  };
  const gateway = await startGateway({ artifact: artifactOf(graph, (name) => `http://${host}/${name}`) });

  const query = `query ($a: Big, $c: Big = ${BIG}3) { find(a: $a, b: [${BIG}2, {x: RED, y: 1.0}], c: $c, d: ${BIG}4, e: {v: $a, w: ${BIG}5}) { id json next } }`;
  const body = `{"query":${JSON.stringify(query)},"variables":{"a":{"deep":[${BIG}]}}}`;
  const response = await fetch(gateway.url, { method: "POST", headers: { "content-type": "application/json" }, body });
  expect(await response.text()).toBe(
    `{"data":{"find":{"id":"${BIG}","json":{"__proto__":[-${BIG},0.12345678901234567890123],"s":"a: ${BIG}"},"next":${BIG}1}}}`,
  );
  for (const part of [`"a":{"deep":[${BIG}]}`, `=${BIG}3`, `[${BIG}2{x:RED y:1.0}]`, `d:${BIG}4`, `w:${BIG}5`])
    expect(bodies[0]).toContain(part);
  expect(bodies[1]).toContain(`{"__typename":"T","n":${BIG}}`);
});

it("treats __proto__, constructor and any text as ordinary", async () => {
  const { gateway } = await startFederation({
    a: [
      'type Query { echo(s: String): T } type T @key(fields: "constructor") { constructor: String }',
      { Query: { echo: (_root, { s }) => ({ constructor: s }) } },
    ],
    b: [
      'type T @key(fields: "constructor") { constructor: String toString: String }',
      { T: { toString: ({ constructor: key }) => key } },
    ],
  });
  const odd = '"\\\n\u0001 $representations }é😀\u2028';
  const query = `query ($__proto__: String) { __proto__: echo(s: $__proto__) { __proto__: toString } valueOf: echo(s: ${JSON.stringify(odd)}) { constructor } }`;
  const response = await gateway.post({ query, variables: { ["__proto__"]: odd } });
  const value = JSON.stringify(odd);
  expect(await response.text()).toBe(
    `{"data":{"__proto__":{"__proto__":${value}},"valueOf":{"constructor":${value}}}}`,
  );
});

it("checks variables against the API, and sends none that does not fit", async () => {
  const { gateway, a } = await startFederation({
    a: [
      `enum E { A B @inaccessible } input I { n: Int! = 1 e: [E!] self: I hidden: Int @inaccessible } type Query { f(i: I, s: String, id: ID!): Int }`,
      { Query: { f: () => 1 } },
    ],
  });
  const ask = (variables) =>
    gateway.query("query ($i: I, $s: String, $id: ID!) { f(i: $i, s: $s, id: $id) }", { id: 1, ...variables });
  const misfits = [
    { id: undefined },
    { id: null },
    { id: 1.5 },
    { s: 1 },
    { i: [] },
    { i: { n: null } },
    { i: { e: ["B"] } },
    { i: { self: { hidden: 1 } } },
  ];
  for (const variables of misfits) {
    const answer = await ask(variables);
    expect([errorsIn(answer), answer.errors[0].message]).toEqual([
      ["undefined BAD_USER_INPUT"],
      expect.stringMatching(/^Variable "\$/),
    ]);
  }
  expect(await ask({ i: { e: "A" }, s: null, unused: 1 })).toEqual({ data: { f: 1 } });
  expect(a.received.map(({ variables }) => variables)).toEqual([{ i: { e: "A" }, s: null, id: 1 }]);
});

it("answers introspection, alone or beside data, for each request's variables", async () => {
  const sdl = '"About" type Query { n(x: Int = 1): Int old: Int @deprecated hidden: Int @inaccessible }';
  const { gateway } = await startFederation({ a: [sdl, { Query: { n: () => 1 } }] });
  const api = unwrap(buildApiSchema(artifactOf({ a: fed2(sdl) }).supergraphSdl));
  expect(printSchema(besidesDefer(buildClientSchema((await gateway.query(getIntrospectionQuery())).data)))).toBe(
    printSchema(api.schema),
  );

  const query =
    "query ($t: String!, $all: Boolean) { n t: __type(name: $t) { ...F } } fragment F on __Type { fields(includeDeprecated: $all) { name } }";
  expect((await gateway.query(query, { t: "Query" })).data).toEqual({ n: 1, t: { fields: [{ name: "n" }] } });
  expect((await gateway.query(query, { t: "Query", all: true })).data.t.fields).toHaveLength(2);
  expect((await gateway.query(query, { t: "join__Graph" })).data).toEqual({ n: 1, t: null });
});

it("stops planning at the deadline, refuses fragments that multiply, and goes on serving", async () => {
  const { gateway } = await startFederation(
    { a: ["type Query { n: Int self: Query }", { Query: { n: () => 1 } }] },
    {
      config: {
        limits: {
          planning_timeout: "100ms",
          max_tokens: 1e6,
          max_aliases: 1e6,
          max_root_fields: 1e6,
          max_fields: 50_000,
        },
      },
    },
  );
  await expect.poll(() => gateway.query("{ n }")).toEqual({ data: { n: 1 } });

  const runaway = Array.from({ length: 24_000 }, (_, n) => `a${n}: self { n }`);
  expect(errorsIn(await gateway.query(`{ ${runaway} }`))).toEqual(["undefined QUERY_PLANNING_TIMEOUT"]);

  const doubling = Array.from(
    { length: 40 },
    (_, n) => `fragment F${n} on Query { a: self { ...F${n + 1} } b: self { ...F${n + 1} } }`,
  );
  const bomb = `{ ...F0 } ${doubling.join(" ")} fragment F40 on Query { n }`;
  await expect.poll(async () => errorsIn(await gateway.query(bomb))).toEqual(["undefined MAX_HEIGHT_LIMIT"]);
  await expect.poll(() => gateway.query("{ m: n }")).toEqual({ data: { m: 1 } });
});

async function serveEcho() {
  const sdl = fed2(`scalar Json input Filter { tags: [String] where: Json }
    type Query { echo(json: Json, filter: Filter, ids: [ID!]): Json, count(ids: [ID!]!): Int }`);
  const Query = { echo: (_root, given) => given, count: (_root, { ids }) => ids.length };
  const { url } = await startSubgraph(sdl, { Query });
  return startGateway({ artifact: artifactOf({ sdl }, () => url) });
}

it("sends a variable that stands beside constants in a custom scalar's literal", async () => {
  const gateway = await serveEcho();
  for (const name of ["id", "constructor"]) {
    const query = `query ($${name}: Int) {
      flat: echo(json: { id: $${name}, open: true })
      nested: echo(filter: { where: { any: [{ id: { in: [1, $${name}] } }, {}], open: true } })
    }`;
    expect(await gateway.query(query, { [name]: 7 })).toEqual({
      data: {
        flat: { json: { id: 7, open: true } },
        nested: { filter: { where: { any: [{ id: { in: [1, 7] } }, {}], open: true } } },
      },
    });
  }
});

it("keeps a variable's default that is an empty list or object", async () => {
  const gateway = await serveEcho();
  const query = `query ($ids: [ID!] = [], $empty: Filter = {}, $inner: Filter = { tags: [] }, $json: Json = [[], {}]) {
    count(ids: $ids)
    a: echo(ids: $ids, filter: $empty)
    b: echo(filter: $inner, json: $json)
  }`;
  expect(await gateway.query(query)).toEqual({
    data: { count: 0, a: { ids: [], filter: {} }, b: { filter: { tags: [] }, json: [[], {}] } },
  });
});
