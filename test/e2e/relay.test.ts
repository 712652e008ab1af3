import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { compose } from "../../src/index.js";
import { graphweld } from "../support/cli.js";
import { codeBlocksOf, filesShownIn } from "../support/doc-samples.js";
import { errorsIn } from "../support/federation.js";
import { scratchFolder, writeFiles } from "../support/folder.js";
import { startGateway } from "../support/gateway.js";
import { startPlainService } from "../support/plain-service.js";
import { startSubgraph } from "../support/subgraph.js";

const files = filesShownIn(codeBlocksOf("docs/relay.md"));
const idOf = (text: string) => Buffer.from(text).toString("base64");
const ada = { __typename: "User", id: idOf("User:1"), name: "Ada" };
const grace = { __typename: "User", id: idOf("User:2"), name: "Grace" };
const emma = { __typename: "Book", id: idOf("Book:1"), title: "Emma" };
const dune = { __typename: "Book", id: idOf("Book:2"), title: "Dune" };
const among = (objects) => (wanted) => objects.find(({ id }) => id === wanted.id);
const fields = "{ __typename id ... on User { name } ... on Book { title } }";

async function servePage(engine: string) {
  const cwd = scratchFolder(files);
  const { resolvers } = await import(join(cwd, "nodes.js"));
  const nodes = await startSubgraph(files["nodes.graphql"], resolvers);
  const users = await startSubgraph(files["users.graphql"], { User: { __resolveReference: among([ada, grace]) } });
  const library = await startPlainService(files["library.graphql"], { node: among([emma, dune]) });
  const env = { NODES_URL: nodes.url, USERS_URL: users.url, LIBRARY_URL: library.url };
  const { status, stdout } = await graphweld(["compose"], { cwd, env });
  expect(status, stdout).toBe(0);
  const gateway = await startGateway({ cwd, engine });
  return {
    node: (id, selection = fields) => gateway.query(`query ($id: ID!) { node(id: $id) ${selection} }`, { id }),
    nodes: (ids) => gateway.query(`query ($ids: [ID!]!) { nodes(ids: $ids) ${fields} }`, { ids }),
    requests: () => [nodes, users, library].map(({ received }) => received.splice(0).length),
  };
}

it.each(["compiled", "apollo"])("finds nodes in federated and plain services on the %s engine", async (engine) => {
  const { node, nodes, requests } = await servePage(engine);
  expect(await node(ada.id)).toEqual({ data: { node: ada } });
  expect(await node(emma.id)).toEqual({ data: { node: emma } });

  requests();
  const mixed = [dune, ada, null, emma, grace, dune];
  expect(await nodes(mixed.map((object) => object?.id ?? "?"))).toEqual({ data: { nodes: mixed } });
  expect(requests()).toEqual([1, 1, 1]);

  const bad = ["", "1", `${ada.id}!`, ...["User", "User:", ":1", "Planet:1", "Query:1", "Node:1"].map(idOf)];
  expect(await nodes(bad)).toEqual({ data: { nodes: bad.map(() => null) } });
  expect(await node("1")).toEqual({ data: { node: null } });
  expect(await node(idOf("User:9"), "{ id }")).toEqual({ data: { node: { id: idOf("User:9") } } });
  expect(requests()).toEqual([3, 0, 0]);

  const missing = await nodes([idOf("User:9"), ada.id, idOf("Book:9")]);
  expect(missing.data).toEqual({ nodes: [null, ada, null] });
  const paths = errorsIn(missing).map((error) => error.split(" ")[0]);
  expect(paths).toEqual(["nodes.0.name", "nodes.2.title"]);
  expect(await node(idOf("User:9"), "{ ... on User { bio } }")).toEqual({ data: { node: { bio: null } } });
});

describe("composition", () => {
  async function errorsAfter(file: string, text: string | RegExp, replacement: string) {
    const cwd = scratchFolder(files);
    expect(files[file]).toMatch(text);
    writeFiles(cwd, { [file]: files[file].replace(text, replacement) });
    const url = "http://127.0.0.1:1/";
    const env = { NODES_URL: url, USERS_URL: url, LIBRARY_URL: url };
    const { diagnostics } = await compose({ config: join(cwd, "subgraphs.yaml"), env });
    return [...new Set(diagnostics.filter(({ severity }) => severity === "error").map(({ code }) => code))];
  }

  it("refuses a second Query.node", async () => {
    const second = "type Query { node(id: ID!): Node } type User";
    expect(await errorsAfter("users.graphql", "type User", second)).toEqual(["INVALID_FIELD_SHARING"]);
  });

  it("refuses a type that its owner cannot fetch by id", async () => {
    const unresolvable = '"id", resolvable: false';
    expect(await errorsAfter("users.graphql", '"id"', unresolvable)).toEqual(["SATISFIABILITY_ERROR"]);
  });

  it("takes a type that the nodes subgraph leaves out", async () => {
    expect(await errorsAfter("nodes.graphql", /type User[^}]+}/, "")).toEqual([]);
  });
});
