import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { serializeArtifact } from "../../src/artifact/artifact.js";
import { graphweld, graphweldJson } from "../support/cli.js";
import { scratchFolder } from "../support/folder.js";
import { gitRepository } from "../support/git.js";
import { artifactOf, fed2, projectFiles } from "../support/graph.js";

const entity = (fields) => fed2(`\ntype Product @key(fields: "id") {\n  id: ID!\n  ${fields.join("\n  ")}\n}\n`);
const shop = ({
  products = ["name: String", "price: Int"],
  stock = ["count: Int", "shelf: Int @authenticated"],
} = {}) => ({
  products: `${entity(products)}type Query { top: Product }\n`,
  stock: entity(stock),
});
const statusesOf = ({ changes }) => changes.map(({ status, code, coordinate }) => `${status} ${code} ${coordinate}`);

it("keeps approvals exact, and valid through a merge of two branches and until the release", async () => {
  const repository = gitRepository(projectFiles(shop()));
  const check = (...flags) => graphweldJson(["check", "--base", ...flags], repository);
  const [products, stock] = [
    ["name: String", "price: Float"],
    ["count: Int", "shelf: Int"],
  ];

  repository.branch("price");
  repository.write(projectFiles(shop({ products })));
  expect(await check("main")).toMatchObject({
    status: 1,
    changes: [
      { code: "FIELD_CHANGED_TYPE", criticality: "breaking", locations: [{ file: "products.graphql", line: 5 }] },
    ],
  });
  const { status, approvalFile } = await check("main", "--approve", "--reason", "Prices have cents.");
  expect([status, readFileSync(join(repository.cwd, approvalFile), "utf8")]).toEqual([
    0,
    expect.stringContaining("Prices have cents."),
  ]);
  repository.commit();

  repository.write(projectFiles(shop({ products: ["name: String", "price: String"] })));
  expect(statusesOf(await check("main"))).toEqual(["failing FIELD_CHANGED_TYPE Product.price"]);

  repository.git("switch", "--discard-changes", "--create", "shelf", "main");
  repository.write(projectFiles(shop({ stock })));
  expect(await check("main", "--approve")).toMatchObject({
    status: 0,
    diagnostics: [{ code: "APPROVAL_WITHOUT_REASON" }],
  });
  repository.commit();
  repository.git("merge", "--no-edit", "price");
  expect(readdirSync(join(repository.cwd, "graphweld-approvals"))).toHaveLength(2);

  repository.write({ "released.json": serializeArtifact(artifactOf(shop({ products }))) });
  const beforeRelease = await check("released.json");
  expect([beforeRelease.status, ...statusesOf(beforeRelease)]).toEqual([
    0,
    "approved AUTHENTICATED_REMOVED Product.shelf",
  ]);
  expect(beforeRelease.diagnostics.filter(({ code }) => code === "APPROVAL_UNUSED")).toMatchObject([
    { coordinate: "Product.price", locations: [{ file: approvalFile, line: 4 }] },
  ]);
});

it("names the operations that a change breaks, and lets through only what none uses", async () => {
  const repository = gitRepository({
    ...projectFiles(shop()),
    "web/top.ts": "\nconst top = gql`\n  query Top { top { ...Label } }\n`;",
    "web/label.graphql": "fragment Label on Product {\n  name\n}\nquery Old { gone }",
  });
  const check = (...flags) => graphweldJson(["check", "--base", "main", "--operations", "web/*", ...flags], repository);

  repository.write(projectFiles(shop({ products: ["title: String"], stock: ["count: Int", "shelf: Int"] })));
  const report = await check("--allow-unused");
  expect([report.status, ...statusesOf(report)]).toEqual([
    1,
    "failing FIELD_REMOVED Product.name",
    "unused FIELD_REMOVED Product.price",
    "failing AUTHENTICATED_REMOVED Product.shelf",
    "passing FIELD_ADDED Product.title",
  ]);
  expect(report.changes[0].operations).toMatchObject([{ name: "Top", file: "web/top.ts", line: 3 }]);
  expect(report.diagnostics.filter(({ code }) => code.startsWith("OPERATION"))).toMatchObject([
    { code: "OPERATION_INVALID", severity: "warning", locations: [{ file: "web/label.graphql", line: 4 }, {}] },
    {
      code: "OPERATION_BROKEN",
      severity: "error",
      locations: [
        { file: "web/top.ts", line: 3 },
        { file: "web/label.graphql", line: 2 },
      ],
    },
  ]);

  repository.write({ "web/broken.graphql": "query {" });
  expect(statusesOf(await check("--allow-unused"))).toContain("failing FIELD_REMOVED Product.price");
  expect((await check("--approve", "--reason", "The old app is retired.")).status).toBe(0);
});

it("lists the changes between two artifacts", async () => {
  const cwd = scratchFolder({
    "old.json": serializeArtifact(artifactOf(shop())),
    "new.json": serializeArtifact(artifactOf(shop({ products: ["name: String", "price: Int!"] }))),
  });
  const forth = await graphweld(["diff", "old.json", "new.json"], { cwd });
  expect([forth.status, forth.stdout]).toEqual([
    0,
    expect.stringContaining("Product.price changed type from Int to Int!."),
  ]);
  expect(await graphweldJson(["diff", "new.json", "old.json"], { cwd })).toMatchObject({
    status: 1,
    changes: [{ criticality: "breaking", locations: [{ subgraph: "products" }] }],
  });
});
