import { readFileSync } from "node:fs";
import { join } from "node:path";
import { buildSchema, graphql, introspectionFromSchema } from "graphql";
import { describe, expect, it } from "vitest";
import { stringify } from "yaml";
import { check, checkLive } from "../../../src/check/check.js";
import { composeProject } from "../../../src/compose/compose.js";
import { compose } from "../../../src/compose/compose-config.js";
import { swapSubgraphs } from "../../../src/compose/swap.js";
import { repositoryRoot } from "../../support/cli.js";
import { scratchFolder } from "../../support/folder.js";
import { gitRepository } from "../../support/git.js";
import { fed2 } from "../../support/graph.js";
import { answering, startSubgraph } from "../../support/subgraph.js";

/** Each service is its schema, then its `adapt` block if it is plain. */
function filesOf(services, url = "http://127.0.0.1:1/graphql") {
  const entries = Object.entries(services);
  const subgraphs = entries.map(([name, [, adapt]]) => [name, { routing_url: url, schema: { file: name }, adapt }]);
  return {
    "subgraphs.yaml": stringify({ subgraphs: Object.fromEntries(subgraphs) }),
    ...Object.fromEntries(entries.map(([name, [schema]]) => [name, schema])),
  };
}

const configOf = (services, url?) => join(scratchFolder(filesOf(services, url)), "subgraphs.yaml");
const faultsOf = async (services) => (await compose({ config: configOf(services) })).diagnostics;
const jsonOf = (sdl) => JSON.stringify({ data: introspectionFromSchema(buildSchema(sdl)) }, null, 2);

async function composed(services) {
  const outcome = await compose({ config: configOf(services) });
  expect(outcome.diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  return { artifact: outcome.value, ...Object.fromEntries(outcome.value.subgraphs.map((each) => [each.name, each])) };
}

const books = "type Query { book(isbn: ID!): Book } type Book { isbn: ID! title: String! }";
const library = [books, { entities: { Book: { key: "isbn", query: "book" } } }];
const reviews = "type Query { reviewsFor(text: String!, first: Int = 3): [Review!]! } type Review { stars: Int }";
const criticsBy = (text) => [reviews, { links: { "Book.reviews": { query: "reviewsFor", arguments: { text } } } }];

describe("a plain service", () => {
  it("links by the key, or requires what the key lacks", async () => {
    const byKey = await composed({ library, critics: criticsBy("isbn") });
    expect(byKey.critics.sdl).toContain('@key(fields: "isbn") {\n  isbn: ID!\n  reviews(first: Int = 3): [Review!]\n}');
    const byTitle = await composed({ library, critics: criticsBy("title") });
    expect(byTitle.critics.sdl).toContain(
      'title: String! @external\n  reviews(first: Int = 3): [Review!] @requires(fields: "title")',
    );
  });

  it("fetches entities by several keys, nested ones in a list of inputs among them", async () => {
    const sdl = `type Query { nodes(ids: [ID!]!): [Node]! copies(keys: [Key!]!): [Copy] }
      input Key { serial: Int! shopId: String! } interface Node { id: ID! }
      type Copy implements Node { id: ID! serial: Int! shop: Shop! } type Shop { id: ID! }`;
    const Copy = [
      { key: "id", query: "nodes" },
      { key: "serial shop { id }", query: "copies" },
    ];
    const { stock } = await composed({ stock: [sdl, { entities: { Copy }, hide: ["Query.copies"] }] });
    const from = { serial: ["serial"], shopId: ["shop", "id"] };
    expect(stock.translation.entities.Copy).toEqual([
      { query: "nodes", takesList: true, arguments: [{ name: "ids", type: "[ID!]!", from: ["id"] }] },
      { query: "copies", takesList: true, arguments: [{ name: "keys", type: "[Key!]!", from }] },
    ]);
    expect(stock.sdl).not.toContain("input Key");
  });

  it("links to a federated entity with a nested key, and to its own", async () => {
    const stock = fed2(`type Query { copy: Copy } scalar Code type Shop { id: Code! }
      type Copy @key(fields: "shop { id }") { shop: Shop! }`);
    const links = { "Copy.book": { query: "book", arguments: { isbn: "shop.id" } }, "Book.same": { query: "book" } };
    const graph = await composed({ stock: [stock], library: [books, { ...library[1], links }] });
    expect(graph.library.sdl).toContain('type Copy @key(fields: "shop { id }")');
    expect(graph.library.sdl).toContain("extend type Book {\n  same: Book\n}");
  });

  it("renames inside defaults, under a namespace, with a root type of another name", async () => {
    const sdl = `schema { query: Root } directive @key(x: Int) on OBJECT
      type Root { pages(by: By = { order: [UP] }): Subscription again: Root } input By { order: [Order] }
      enum Order { UP DOWN } type Subscription @key(x: 1) { id: ID }`;
    const rename = { "Query.pages(by:)": "sort", "By.order": "orders", "Order.UP": "ASC" };
    const { cms } = await composed({ cms: [sdl, { namespace: "cms", rename }] });
    expect(cms.sdl).toContain("pages(sort: By = {orders: [ASC]}): CmsSubscription\n  again: CmsQuery");
    expect(cms.translation).toMatchObject({
      namespaces: ["Query.cms"],
      types: { CmsQuery: "Root", CmsSubscription: "Subscription" },
      members: { "CmsQuery.pages(sort:)": "by", "By.orders": "order", "Order.ASC": "UP" },
    });
  });

  it("gives the same artifact from SDL, JSON and a running service, which --live then matches", async () => {
    const sdl = `"A book." type Book { isbn: ID! @deprecated } type Query { book: Book }`;
    const server = await startSubgraph("type Query { unused: Int }");
    server.respondWith(async (response, request) =>
      answering(200, await graphql({ schema: buildSchema(sdl), source: request.query }))(response, request),
    );
    const byUrl = stringify({ subgraphs: { cms: { schema: { subgraph_url: server.url }, adapt: {} } } });
    const configs = [
      ...[sdl, jsonOf(sdl), Buffer.from(`\ufeff${jsonOf(sdl)}`, "utf16le")].map((schema) =>
        configOf({ cms: [schema, {}] }, server.url),
      ),
      join(scratchFolder({ "subgraphs.yaml": byUrl }), "subgraphs.yaml"),
    ];
    const artifacts = await Promise.all(
      configs.map(async (config) => JSON.stringify((await compose({ config })).value)),
    );
    expect(artifacts[0]).toContain("A book.");
    expect(new Set(artifacts).size).toBe(1);
    const live = await checkLive(configs[1], { addresses: new Map(), headers: {} });
    expect(live.value.live.subgraphs).toEqual([{ name: "cms", status: "matching" }]);
  });

  it("has every wrong name reported in one run, at its line", async () => {
    const adapt = {
      entities: { Book: { key: "isbm", query: "bok" } },
      rename: { "Book.titel": "name" },
      hide: ["Bool.*", "Query.book(isbn:)"],
    };
    const faults = await faultsOf({ library: [books, adapt] });
    expect(faults.map(({ locations, help }) => `${locations[0].line} ${help}`).sort()).toEqual([
      "10 Did you mean book?",
      "12 Did you mean Book.title?",
      "14 Did you mean Book.*?",
      "15 Keep Query.book(isbn:), or hide Query.book too.",
      "9 Did you mean isbn?",
    ]);
  });

  it("conflicts at its place in the JSON, with advice on the adapt block", async () => {
    const json = jsonOf("type Query { book: Book } type Book { isbn: ID! title: Int }");
    const faults = await faultsOf({ library, other: [json, {}] });
    const mismatch = faults.find(({ coordinate }) => coordinate === "Book.title");
    expect(mismatch.help).toContain("rename: { Book: NEW_NAME } or a prefix");
    expect(json.split("\n")[mismatch.locations[1].line - 1]).toContain('"name": "title"');
    const [clash] = await faultsOf({ library, twin: library });
    expect(clash.message).toBe("Query.book is defined by library and twin, and only one of them can answer it.");
  });

  it("is adapted again when swapped into an artifact", async () => {
    const { artifact } = await composed({ library, critics: criticsBy("isbn") });
    const swap = async (sdl) => {
      const subgraph = [{ name: "critics", value: join(scratchFolder({ sdl }), "sdl") }];
      return composeProject((await swapSubgraphs(artifact, "release", { subgraph })).value);
    };
    expect((await swap(reviews)).value).toEqual(artifact);
    expect((await swap("type Query { other: Int }")).diagnostics[0].message).toBe(
      "The link Book.reviews of critics names reviewsFor, which is no query of the service.",
    );
  });

  it("has an edit of only its adapt block checked, and is not linted", async () => {
    const repository = gitRepository(filesOf({ library }));
    const sdl = "type Query { bad_name: Int }";
    repository.write(filesOf({ library: [books, { ...library[1], hide: ["Book.title"] }], cms: [sdl, {}] }));
    const { value, diagnostics } = await check({ config: join(repository.cwd, "subgraphs.yaml"), base: "main" });
    expect(value.changes.filter(({ status }) => status === "failing")).toMatchObject([{ coordinate: "Book.title" }]);
    expect(diagnostics).toEqual([]);
  });

  it("can be GitHub, behind a prefix and linked from the shop's users", { timeout: 60_000 }, async () => {
    const read = (path) => readFileSync(join(repositoryRoot, path), "utf8");
    const links = { "User.github": { query: "repositoryOwner", arguments: { login: "name" } } };
    const { github } = await composed({
      users: [read("examples/shop/users/schema.graphql")],
      github: [read("node_modules/@octokit/graphql-schema/schema.json"), { prefix: "gh_", links }],
    });
    expect(github.sdl).toContain('github: gh_RepositoryOwner @requires(fields: "name")');
  });
});
