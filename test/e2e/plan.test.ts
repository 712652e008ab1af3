import { execFileSync } from "node:child_process";
import { parse, print } from "graphql";
import { expect, it } from "vitest";
import { bin, graphweld, graphweldJson } from "../support/cli.js";
import { embed } from "../support/embedded.js";
import { scratchFolder } from "../support/folder.js";
import { artifactOf, fed2 } from "../support/graph.js";
import { startSubgraph } from "../support/subgraph.js";

const graph = {
  shop: fed2(`type Query { item(note: String): Item user: User } type Mutation { buy: Item }
    type Item @key(fields: "id") { id: ID! size: Size stock: Int } type Size @shareable { kg: Int }
    type User @key(fields: "id") { id: ID! }`),
  post: fed2(`type Item @key(fields: "id") { id: ID! size: Size @external cost: Int @requires(fields: "size { kg }")
      stock: Int @override(from: "shop", label: "moved") }
    type Size @shareable { kg: Int } type User @key(fields: "id") { id: ID! address(line: Int): String }`),
};
const artifact = JSON.stringify(artifactOf(graph));
const folder = (files = {}) => ({ cwd: scratchFolder({ "supergraph.json": artifact, ...files }) });

it("shows the very queries that subgraphs receive, merged and in order", async () => {
  const item = () => ({ id: 1, size: { kg: 2 } });
  const running = {
    shop: await startSubgraph(graph.shop, { Query: { item, user: item }, Mutation: { buy: item } }),
    post: await startSubgraph(graph.post),
  };
  const { query } = await embed({ supergraphSdl: artifactOf(graph, (name) => running[name].url).supergraphSdl });
  const document = `query Q($line: Int!, $no: Boolean!, $type: String!) {
      constructor: item { cost stock @skip(if: $no) } user { ... @defer { address(line: $line) } } __type(name: $type) { name }
    }
    mutation M { a: buy { cost } b: buy { id } }`;
  const options = folder({ "both.graphql": document });
  const planOf = async (name) =>
    (await graphweldJson(["plan", "both.graphql", "--operation-name", name, "--variables", '{"no":true}'], options))
      .plan;
  const [Q, M] = await Promise.all(["Q", "M"].map(planOf));
  for (const operationName of ["Q", "M"]) {
    await query(document.replace("@defer", ""), {}, { operationName, variables: { line: 1, no: true, type: "User" } });
  }

  const received = Object.entries(running)
    .flatMap(([subgraph, { received }]) => received.map((request) => ({ subgraph, ...request })))
    .sort((a, b) => a.at - b.at);
  expect([...Q.steps, ...M.steps].map(({ subgraph, query }) => [subgraph, query])).toEqual(
    received.map(({ subgraph, query }) => [subgraph, print(parse(query))]),
  );
  expect(M.steps.map(({ waitsFor }) => waitsFor)).toEqual([[], [1], [2]]);
  const entities = (path, type, inputs) => ({
    kind: "entities",
    paths: [[path]],
    representations: [{ type, sentAs: type, inputs }],
    contexts: [],
  });
  expect(Q.steps).toHaveLength(2);
  expect(Q.steps[1].fetches).toEqual(
    expect.arrayContaining([entities("constructor", "Item", "id size { kg }"), entities("user", "User", "id")]),
  );
});

it("prints a tree for standard input, with the labels that --label or gateway.yaml turn on", async () => {
  const input = "{ item { stock } }";
  const [configured, off] = [folder({ "gateway.yaml": "override_labels: { moved: true }" }), folder()].map((options) =>
    graphweldJson(["plan", input, "--label", "typo"], options),
  );
  const tree = execFileSync(process.execPath, [bin, "plan", "-", "--label", "moved"], { ...folder(), input });
  expect(String(tree)).toMatchInlineSnapshot(`
    "The label moved is on.
    query: 2 subgraph requests
    └─ 1. shop
       │  {
       │    item {
       │      __typename
       │      id
       │    }
       │  }
       └─ 2. post, after 1
             at item
               sends Item { id }
             query ($representations: [_Any!]!) {
               _entities(representations: $representations) {
                 ... on Item {
                   stock
                 }
               }
             }
    "
  `);
  expect(await configured).toMatchObject({ labels: [{ label: "moved", on: true }], plan: { steps: [{}, {}] } });
  expect(await off).toMatchObject({ diagnostics: [{ code: "OVERRIDE_LABEL_UNUSED" }], plan: { steps: [{}] } });
});

it("keeps text as text in Mermaid", async () => {
  const note = JSON.stringify('"]\nclick a <b>_x_ `y` $$z$$ %%{init}%% #35; direction TB');
  const { stdout } = await graphweld(["plan", `{ item(note: ${note}) { cost } }`, "--format", "mermaid"], folder());
  const labels = [...stdout.matchAll(/^ {2}step\d\["(.*)"\]:::request$/gm)].map(([, label]) => label);
  expect(labels).toHaveLength(2);
  expect(labels.join("").replace(/#\d+;|<\/?b>|<br\/>/g, "")).toMatch(/^(?!.*direction TB)[a-zA-Z\d (){},]+$/);
  expect(labels[0].replace(/#(\d+);/g, (_, code) => String.fromCodePoint(code))).toContain(note);
  expect(stdout).toContain("\n  step1 --> step2\n");
});

it("points at what is wrong with an operation", async () => {
  const options = folder({ "bad.graphql": "{\r\n  item { cots }\r\n}" });
  const [invalid, unset, missing] = await Promise.all([
    graphweld(["plan", "bad.graphql"], options),
    graphweldJson(["plan", "query ($a: Boolean!) { item @include(if: $a) { id } }"], options),
    graphweldJson(["plan", "none.graphql", "--variables", "{"], options),
  ]);
  expect([invalid.status, invalid.stdout]).toEqual([1, ""]);
  expect(invalid.stderr).toContain("bad.graphql:2:10\n  2 │   item { cots }\n    │          ^^^^");
  expect(unset).toMatchObject({ status: 1, diagnostics: [{ code: "BAD_USER_INPUT", locations: [{ column: 8 }] }] });
  expect(missing).toMatchObject({ status: 2, diagnostics: [{ code: "FILE_NOT_FOUND" }, { code: "USAGE" }] });
});
