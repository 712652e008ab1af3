import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { graphweld, graphweldJson } from "../support/cli.js";
import { scratchFolder, writeFiles } from "../support/folder.js";
import { fed2, projectFiles } from "../support/graph.js";

const product = (price) => fed2(`\ntype Product @key(fields: "id") {\n  id: ID!\n  price: ${price} @shareable\n}`);
const shop = (price) => ({ products: `${product("Int")}\ntype Query { top: Product }`, orders: product(price) });
const artifactIn = (cwd) => readFileSync(join(cwd, "supergraph.json"), "utf8");

it("shows every side of a conflict, and leaves the previous artifact as it was", async () => {
  const cwd = scratchFolder(projectFiles(shop("Int")));
  expect((await graphweld(["compose"], { cwd })).status).toBe(0);
  const [before, files] = [artifactIn(cwd), readdirSync(cwd)];

  writeFiles(cwd, projectFiles(shop("String")));
  const { status, stdout } = await graphweld(["compose"], { cwd });
  expect(status).toBe(1);
  expect(stdout).toContain(
    [
      "error[FIELD_TYPE_MISMATCH]: Product.price is String in orders but Int in products.",
      "",
      "  orders.graphql:4:3 (orders)",
      "  4 │   price: String @shareable",
      "    │   ^^^^^",
      "",
      "  products.graphql:4:3 (products)",
      "  4 │   price: Int @shareable",
      "    │   ^^^^^",
      "",
      "  help: Give the field the same type in both subgraphs, or rename one.",
    ].join("\n"),
  );
  expect([artifactIn(cwd), readdirSync(cwd)]).toEqual([before, files]);
});

it("gives a conflict as JSON", async () => {
  const cwd = scratchFolder(projectFiles(shop("String")));
  expect(await graphweldJson(["compose"], { cwd })).toMatchObject({
    status: 1,
    format: 1,
    ok: false,
    diagnostics: [
      {
        code: "FIELD_TYPE_MISMATCH",
        severity: "error",
        coordinate: "Product.price",
        locations: [
          { subgraph: "orders", file: "orders.graphql", line: 4, column: 3 },
          { subgraph: "products", file: "products.graphql", line: 4, column: 3 },
        ],
      },
    ],
  });
});

it("summarises many hints, and lists them all on request", async () => {
  const fields = (type) => `type Query { ${Array.from({ length: 30 }, (_, index) => `f${index}: ${type}`).join(" ")} }`;
  const cwd = scratchFolder(projectFiles({ a: fields("Int"), b: fields("Int!") }));
  const shown = async (...flags) =>
    (await graphweld(["compose", ...flags], { cwd })).stdout.match(/^info\[/gm)?.length ?? 0;
  expect(await shown()).toBeLessThan(10);
  expect(await shown("--all-hints")).toBe(30);
  expect((await graphweldJson(["compose"], { cwd })).diagnostics).toHaveLength(30);
});

it("writes the same bytes in every locale, time zone and folder", async () => {
  const graph = { inventory: "type Query { a: Aardvark z: Zebra } type Aardvark { n: Int } type Zebra { n: Int }" };
  const written = await Promise.all(
    ["C", "da_DK.UTF-8", "tr_TR.UTF-8"].map(async (locale, index) => {
      const cwd = scratchFolder(projectFiles(graph));
      await graphweld(["compose"], { cwd, env: { LC_ALL: locale, TZ: `Etc/GMT+${index}` } });
      return artifactIn(cwd);
    }),
  );
  expect(new Set(written).size).toBe(1);
});
