import { GraphQLError } from "graphql";
import { expect, it } from "vitest";
import { errorsIn, startFederation } from "../support/federation.js";
import { answering } from "../support/subgraph.js";

const denied = () => new GraphQLError("Not yours.", { extensions: { code: "DENIED" } });

function startShop() {
  return startFederation({
    list: [
      'type Query { top: [Item] version: Int } type Item @key(fields: "id") { id: ID! }',
      { Query: { top: () => [1, 2, 1].map((id) => ({ id })), version: () => 1 } },
    ],
    facts: [
      `type Item @key(fields: "id") { id: ID! weight: Int name: String! tags: [String] colour: Colour maker: Maker }
      enum Colour { RED SECRET @inaccessible } union Maker = Firm | Spy type Firm { n: Int } type Spy @inaccessible { n: Int }`,
      { Item: { weight: ({ id }) => (id === "1" ? denied() : 5), name: () => "name" } },
    ],
    post: [
      'type Item @key(fields: "id") { id: ID! weight: Int @external cost: Int @requires(fields: "weight") days: Int }',
      { Item: { cost: ({ weight }) => weight * 2, days: () => 3 } },
    ],
  });
}

it("reports an error at every position of its entity, and withholds only what depends on it", async () => {
  const { gateway, post } = await startShop();
  expect(await gateway.query("{ top { kg: weight } }")).toEqual({
    data: { top: [{ kg: null }, { kg: 5 }, { kg: null }] },
    errors: [0, 2].map((index) => ({
      message: "Not yours.",
      path: ["top", index, "kg"],
      locations: [{ line: 1, column: 9 }],
      extensions: { code: "DENIED", serviceName: "facts" },
    })),
  });

  const answer = await gateway.query("{ top { cost days } }");
  expect(answer.data.top).toEqual([null, 10, null].map((cost) => ({ cost, days: 3 })));
  expect(errorsIn(answer)).toEqual(["top.0.cost DENIED", "top.2.cost DENIED"]);
  expect(JSON.stringify(post.received.map(({ variables }) => variables))).not.toContain("null");
});

it("reports an outage at each lost field, lets nulls climb, and sends nothing that lacks its input", async () => {
  const { gateway, facts, post } = await startShop();
  await facts.stop();
  const lost = (...fields) =>
    [0, 1, 2].flatMap((index) => fields.map((field) => `top.${index}.${field} SUBREQUEST_HTTP_ERROR`));

  const answer = await gateway.query("{ top { id tags cost } }");
  expect([answer.data.top[1], errorsIn(answer), post.received]).toEqual([
    { id: "2", tags: null, cost: null },
    lost("tags", "cost"),
    [],
  ]);
  const climbed = await gateway.query("{ version top { id name } }");
  expect([climbed.data, errorsIn(climbed)]).toEqual([{ version: 1, top: [null, null, null] }, lost("name")]);
});

it("lets a malformed answer cost only the fields concerned", async () => {
  const { gateway, facts } = await startShop();
  const good = { name: "n", weight: 1, tags: ["a"], colour: "RED", maker: { __typename: "Firm", n: 1 } };
  const whole = { id: "2", ...good, maker: { n: 1 } };
  async function ask(entities, errors) {
    facts.respondWith(answering(200, { data: { _entities: entities }, errors }));
    const answer = await gateway.query("{ top { id name weight tags colour maker { ... on Firm { n } } } }");
    expect(JSON.stringify(answer)).not.toMatch(/SECRET|Spy|Nope/);
    expect(answer.data.top[0]).toEqual(entities.length === 2 ? { ...whole, id: "1" } : null);
    return [answer.data.top[1], ...answer.errors.map(({ path }) => path?.join("."))];
  }

  for (const [field, value] of [
    ["weight", "SECRET"],
    ["weight", 1.5],
    ["weight", 2 ** 31],
    ["tags", "SECRET"],
    ["colour", "SECRET"],
    ["colour", "Nope"],
    ["maker", ["SECRET"]],
    ["maker", { __typename: "Spy" }],
    ["maker", { __typename: "Nope" }],
    ["maker", { __typename: "constructor" }],
    ["maker", {}],
  ]) {
    expect(await ask([good, { ...good, [field]: value, id: "forged" }])).toEqual([
      { ...whole, [field]: null },
      `top.1.${field}`,
    ]);
  }
  expect(await ask([good, { ...good, tags: ["a", {}] }])).toEqual([{ ...whole, tags: ["a", null] }, "top.1.tags.1"]);
  expect(await ask([good, { ...good, name: null }])).toEqual([null, "top.1.name"]);
  expect(await ask([good, null])).toEqual([null, "top.1.name"]);
  expect(await ask([good, null], [{ message: "Gone.", path: ["_entities", 1] }])).toEqual([null, "top.1"]);
  expect(await ask([good, null], [{ message: "No name.", path: ["_entities", 1, "name"] }])).toEqual([
    null,
    "top.1.name",
  ]);
  expect(await ask([good, good], [{ message: "Odd.", path: ["_entities", 9, "x"] }])).toEqual([whole, undefined]);
  expect(await ask([good, "SECRET"])).toContain("top.1.weight");
  expect(await ask([good])).toHaveLength(1 + 3 * 5);
});
