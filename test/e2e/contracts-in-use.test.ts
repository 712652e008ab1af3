import { readFileSync } from "node:fs";
import { join } from "node:path";
import { buildClientSchema, getIntrospectionQuery, printSchema } from "graphql";
import { expect, it } from "vitest";
import { graphweld, graphweldJson, startGraphweld } from "../support/cli.js";
import { startDev } from "../support/dev.js";
import { scratchFolder, writeFiles } from "../support/folder.js";
import { startGateway } from "../support/gateway.js";
import { fed2, projectFiles } from "../support/graph.js";
import { startPlainService } from "../support/plain-service.js";
import { startSubgraph } from "../support/subgraph.js";

const [IN, OUT] = ['@tag(name: "public")', '@tag(name: "internal")'];

async function fieldsServedBy(gateway, type: string) {
  const { data } = await gateway.query(`{ __type(name: "${type}") { fields { name } } }`);
  return data.__type?.fields.map(({ name }) => name);
}

it("cuts plain services by the tags in their SDL, and serves links and namespaces through the cut", async () => {
  const directive =
    "directive @tag(name: String!) repeatable on OBJECT | FIELD_DEFINITION | ARGUMENT_DEFINITION | ENUM_VALUE";
  const shop = await startSubgraph(
    fed2(`type Query { book: Book ${IN} }
      type Book @key(fields: "isbn") ${IN} { isbn: ID! ${OUT} title: String secretCost: Int ${OUT} }`),
    { Query: { book: () => ({ isbn: "1", title: "Emma" }) } },
  );
  const critics = await startPlainService(
    `${directive}
    type Query { reviews(isbn: ID!, secretDrafts: Boolean ${OUT}): [Review] secretNotes(isbn: ID!): String ${OUT} }
    type Review ${IN} { body: String mood: Mood secretAuthor: String ${OUT} }
    enum Mood { GLAD SECRET_BRIBED ${OUT} }`,
    { reviews: ({ isbn }) => [{ body: `On ${isbn}` }] },
  );
  const cms = await startPlainService(
    `${directive} type Query { page: String ${IN} draft: String } type Mutation ${OUT} { secretWipe: Int }`,
    { page: "Hello" },
  );
  const cwd = scratchFolder({
    "shop.graphql": shop.sdl,
    "critics.graphql": critics.sdl,
    "cms.graphql": cms.sdl,
    "subgraphs.yaml": `subgraphs:
  shop: { routing_url: "${shop.url}", schema: { file: shop.graphql } }
  critics:
    routing_url: ${critics.url}
    schema: { file: critics.graphql }
    adapt:
      prefix: C_
      links: { Book.reviews: { query: reviews }, Book.secretNotes: { query: secretNotes } }
  cms: { routing_url: "${cms.url}", schema: { file: cms.graphql }, adapt: { namespace: cms } }
contracts:
  public: { include: public, exclude: internal }
  partner: { exclude: internal }`,
  });
  expect(await graphweldJson(["compose"], { cwd })).toMatchObject({ status: 0, diagnostics: [] });

  const partner = await graphweld(["print", "api", "--artifact", "supergraph.partner.json"], { cwd });
  expect(partner.stdout).toContain("draft: String");
  expect(partner.stdout).not.toMatch(/secret|Mutation/i);

  const args = ["--artifact", "supergraph.public.json"];
  for (const engine of ["compiled", "apollo"]) {
    const gateway = await startGateway({ cwd, engine, args });
    expect(await gateway.query("{ book { title reviews { body } } cms { page } }")).toEqual({
      data: { book: { title: "Emma", reviews: [{ body: "On 1" }] }, cms: { page: "Hello" } },
    });
    const api = printSchema(buildClientSchema((await gateway.query(getIntrospectionQuery())).data));
    expect(api).not.toMatch(/secret|draft|C_reviews|isbn/i);
  }
  const live = await graphweldJson(["check", "--base", "supergraph.json", "--live"], { cwd });
  expect(live).toMatchObject({ status: 0, changes: [] });
  expect(live.diagnostics.filter(({ code }) => code.startsWith("LIVE"))).toEqual([]);
});

const items = (fields: string) =>
  fed2(`type Query { items(first: Int): [Item!]! }
    type Item { tone: Tone! maker: Maker! ${fields} }
    enum Tone { RED SECRET_A ${OUT} SECRET_B ${OUT} }
    union Maker = Firm | SecretFirm type Firm { n: Int } type SecretFirm ${OUT} { n: Int }`);

function itemsProject() {
  const files = projectFiles({ items: items(`price: Int cost: Int ${OUT}`) });
  const config = (contracts: string) => `${files["subgraphs.yaml"]}contracts: { ${contracts} }\n`;
  const cwd = scratchFolder({ ...files, "subgraphs.yaml": config("public: { exclude: internal }") });
  return {
    cwd,
    saveFields: (fields: string) => writeFiles(cwd, { "items.graphql": items(fields) }),
    saveContracts: (contracts: string) => writeFiles(cwd, { "subgraphs.yaml": config(contracts) }),
  };
}

it("serves one contract in dev, mocks only what it shows, and follows its tags and its filter", async () => {
  const { cwd, saveFields, saveContracts } = itemsProject();
  const dev = await startDev(cwd, ["--contract", "public"]);
  await dev.next("serving");
  expect(await fieldsServedBy(dev, "Item")).toEqual(["tone", "maker", "price"]);
  expect(await dev.query("{ items(first: 20) { tone maker { __typename } } }")).toEqual({
    data: { items: Array(20).fill({ tone: "RED", maker: { __typename: "Firm" } }) },
    extensions: { mockedSubgraphs: ["items"] },
  });

  saveFields(`price: Int ${OUT} cost: Int ${OUT} beta: Int @tag(name: "beta")`);
  const { changes } = await dev.next("serving");
  expect(changes.map(({ code, coordinate }) => `${code} ${coordinate}`)).toEqual(
    expect.arrayContaining(["FIELD_REMOVED Item.price", "FIELD_ADDED Item.beta"]),
  );

  saveContracts("public: { exclude: [internal, beta] }");
  expect((await dev.next("serving")).changes).toMatchObject([{ code: "FIELD_REMOVED", coordinate: "Item.beta" }]);

  saveContracts("partner: { exclude: internal }");
  expect((await dev.next("refused")).diagnostics).toMatchObject([
    { code: "CONTRACT_NOT_FOUND", help: "Choose partner." },
  ]);
  expect(await fieldsServedBy(dev, "Item")).toEqual(["tone", "maker"]);
});

it("cuts each contract again after a save under --watch, and replaces no file when one cannot be cut", async () => {
  const { cwd, saveFields, saveContracts } = itemsProject();
  const { output } = startGraphweld(["compose", "--watch", "--format", "json"], { cwd });
  let taken = 0;
  async function next() {
    await expect.poll(() => output.stdout.split("\n").length - 1).toBeGreaterThan(taken);
    return JSON.parse(output.stdout.split("\n")[taken++]);
  }
  const onDisk = (name: string) => JSON.parse(readFileSync(join(cwd, `supergraph${name}.json`), "utf8"));
  const first = await next();
  expect(first.contracts).toMatchObject([{ name: "public", version: onDisk(".public").version }]);

  saveFields(`price: Int ${OUT} beta: Int @tag(name: "beta")`);
  const second = await next();
  expect(onDisk(".public").supergraphSdl).toMatch(/price: Int .*@inaccessible/);

  saveContracts("public: { exclude: [internal, beta] }");
  const third = await next();
  expect(third.version).toBe(second.version);
  expect(onDisk(".public").supergraphSdl).toMatch(/beta: Int .*@inaccessible/);

  saveFields(`beta(id: ID! ${OUT}): Int other: Int @tag(name: "beta")`);
  expect((await next()).diagnostics).toMatchObject([
    { code: "CONTRACT_HIDES_REQUIRED", locations: [{ file: "items.graphql" }, { file: "subgraphs.yaml" }] },
  ]);
  expect([onDisk("").version, onDisk(".public").version]).toEqual([third.version, third.contracts[0].version]);

  saveContracts("partner: { exclude: beta }");
  const last = await next();
  expect(last).toMatchObject({ contracts: [{ name: "partner" }], diagnostics: [{ code: "CONTRACT_ARTIFACT_STALE" }] });
  expect((await graphweldJson(["compose", "--no-cache"], { cwd })).contracts).toEqual(last.contracts);
});
