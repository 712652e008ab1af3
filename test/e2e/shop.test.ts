import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { startShop } from "../../examples/shop/shop.js";
import { bin, graphweldJson, repositoryRoot } from "../support/cli.js";
import { scratchFolder } from "../support/folder.js";
import { serveWith } from "../support/serving.js";

/** The shop behind a gateway, with the repository's own subgraphs.yaml and gateway.yaml. */
async function openShop({ composing = [], serving = [] } = {}) {
  const batches = [];
  const shop = await startShop({ onBatch: (batch) => batches.push(batch) });
  onTestFinished(shop.stop);
  const artifact = join(scratchFolder(), "supergraph.json");
  const composed = await graphweldJson(["compose", "--out", artifact, ...composing], {
    cwd: repositoryRoot,
    env: shop.env,
  });
  expect(composed).toMatchObject({ status: 0, diagnostics: [] });
  const query = await serveWith(bin, ["--artifact", artifact, ...serving], { cwd: repositoryRoot, env: process.env });
  return { query, batches };
}

it("fetches what @requires needs, skips what @provides has, and batches references", async () => {
  const { query, batches } = await openShop();

  const { data } = await query("{ reviews { author { name } product { shipping { cents } } } }");

  expect(data.reviews).toEqual([
    { author: { name: "Ada" }, product: { shipping: { cents: 250 } } },
    { author: { name: "Grace" }, product: { shipping: { cents: 250 } } },
    { author: { name: "Ada" }, product: { shipping: { cents: 500 } } },
  ]);
  expect(batches.splice(0)).toEqual([{ subgraph: "products", loader: "product", keys: ["3", "2", "1"] }]);

  await query("{ reviews { author { email } } }");
  expect(batches).toEqual([{ subgraph: "users", loader: "user", keys: ["1", "2"] }]);
});

it("pages through the catalogue, on the apollo engine without its login", async () => {
  const { query } = await openShop({
    composing: ["--config", "examples/shop/without-login.yaml"],
    serving: ["--engine", "apollo"],
  });
  const page = (after) =>
    query(
      "query ($after: String) { products(first: 2, after: $after) { edges { node { name } } pageInfo { hasNextPage endCursor } } }",
      { after },
    );

  const pages = [];
  for (let info = { hasNextPage: true, endCursor: null }; info.hasNextPage && pages.length < 5; ) {
    const { edges, pageInfo } = (await page(info.endCursor)).data.products;
    pages.push(edges.map(({ node }) => node.name));
    info = pageInfo;
  }

  expect(pages).toEqual([["Kettle", "Teapot"], ["Mug", "Tea chest"], ["Strainer"]]);
  expect((await page("nonsense")).errors).toMatchObject([{ message: "after is not the cursor of a product." }]);
});

it("logs in and places an order as its README suggests, and refuses a wrong password and an empty order", async () => {
  const { query, batches } = await openShop();
  const readme = readFileSync(join(repositoryRoot, "examples/shop/README.md"), "utf8");
  const [catalogue, buy, logIn] = readme.match(/^(query|mutation) .*?^}/gms);

  expect(await query("{ me { name } }", {}, { "x-user-id": "2" })).toMatchObject({
    data: { me: null },
    errors: [{ path: ["me"], extensions: { code: "UNAUTHORIZED_FIELD_OR_TYPE" } }],
  });
  expect(batches).toEqual([]);
  expect((await query(logIn.replace("teatime", "coffee"))).errors).toMatchObject([
    { message: "The email address or the password is wrong." },
  ]);
  const headers = { authorization: `Bearer ${(await query(logIn)).data.login}`, "x-user-id": "2" };
  expect(await query("{ me { name } }", {}, headers)).toEqual({ data: { me: { name: "Ada" } } });

  expect(Object.keys(await query(catalogue))).toEqual(["data"]);
  expect(await query(buy)).toEqual({
    data: { placeOrder: { buyer: { name: "Edsger" }, items: [{ quantity: 2, product: { name: "Strainer" } }] } },
  });
  expect((await query("mutation { placeOrder(userId: 3, items: []) { id } }")).errors).toMatchObject([
    { message: "An order needs at least one item." },
  ]);
  expect(await query("{ user(id: 3) { orders { id } } }")).toEqual({ data: { user: { orders: [{ id: "3" }] } } });
});
