import { GraphQLError, getIntrospectionQuery } from "graphql";
import { expect, it } from "vitest";
import { graphweld } from "../support/cli.js";
import { scratchFolder } from "../support/folder.js";
import { startGateway } from "../support/gateway.js";
import { fed2, projectFiles } from "../support/graph.js";
import { startSubgraph } from "../support/subgraph.js";

const OUT = '@tag(name: "internal")';
const graph = {
  items: fed2(`
    type Query { item(id: Int, tone: Tone, filter: Filter, secretFlag: Int ${OUT}): Item secretList: [Item] ${OUT} }
    type Mutation { secretReset: Int ${OUT} }
    type Item @key(fields: "secretKey") { secretKey: ID! ${OUT} secretWeight: Int ${OUT} tone: Tone maker: Maker name: String }
    input Filter { text: String secretText: String ${OUT} }
    enum Tone { RED SECRET_RED ${OUT} }
    union Maker = Firm | SecretFirm type Firm { n: Int } type SecretFirm ${OUT} { n: Int }`),
  post: fed2(`
    type Item @key(fields: "secretKey") { secretKey: ID! secretWeight: Int @external cost: Int @requires(fields: "secretWeight") }`),
};
const resolvers = {
  Query: { item: (_root, { id }) => ({ id, secretKey: id === 3 ? null : id }) },
  Item: {
    secretWeight: ({ id }) =>
      id === 2 ? new GraphQLError("No secretWeight.", { extensions: { code: "DOWN", field: "Item.secretWeight" } }) : 5,
    tone: () => "SECRET_RED",
    maker: () => ({ __typename: "SecretFirm", n: 1 }),
    name: () => new GraphQLError("Not yours."),
  },
};

const failing = [
  ["{ item(id: 1) { tone } }"],
  ["{ item(id: 1) { maker { __typename } } }"],
  ["{ item(id: 2) { cost } }"],
  ["{ item(id: 3) { cost } }"],
  ["{ ecretList { name } item(ecretFlag: 1, tone: ECRET_RED) { ecretWeight maker { ... on ecretFirm { n } } } }"],
  ["query ($t: Tone, $f: Filter) { item(tone: $t, filter: $f) { name } }", { t: "ECRET_RED", f: { ecretText: "" } }],
  ["mutation { ecretReset }"],
];

it("plans with what a contract hides, and never names it to a client, on either engine", async () => {
  const subgraphs = {
    items: await startSubgraph(graph.items, resolvers),
    post: await startSubgraph(graph.post, { Item: { cost: ({ secretWeight }) => secretWeight * 2 } }),
  };
  const files = projectFiles(graph, (name) => subgraphs[name].url);
  files["subgraphs.yaml"] += "contracts:\n  public: { exclude: internal }\n";
  const cwd = scratchFolder(files);
  expect((await graphweld(["compose"], { cwd })).stdout).toContain("Cut contract public into supergraph.public.json");

  const args = ["--artifact", "supergraph.public.json"];
  for (const gateway of await Promise.all(
    ["compiled", "apollo"].map((engine) => startGateway({ cwd, engine, args })),
  )) {
    expect(await gateway.query("{ item(id: 1) { cost } }")).toEqual({ data: { item: { cost: 10 } } });
    expect((await gateway.query("{ item(id: 1) { label: name } }")).errors).toMatchObject([
      { message: "Not yours.", path: ["item", "label"] },
    ]);
    const schema = JSON.stringify(await gateway.query(getIntrospectionQuery()));
    expect(schema).toContain('"Firm"');
    expect(schema).not.toMatch(/[Ss]ecret|SECRET|"(tag|inaccessible|Mutation)"/);
    for (const [query, variables] of failing) {
      const answer = await gateway.query(query, variables);
      expect(answer.errors.length, query).toBeGreaterThan(0);
      expect(JSON.stringify(answer), query).not.toMatch(/secret/i);
    }
  }
});
