import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { startShop } from "../../examples/shop/shop.js";
import { repositoryRoot } from "../support/cli.js";
import { ACCEPTS_DEFER, partsOf } from "../support/deferred.js";
import { startDev } from "../support/dev.js";
import { scratchFolder } from "../support/folder.js";
import { postGraphql } from "../support/gateway.js";
import { subscribeTo } from "../support/subscriber.js";

it("runs the subscription in the shop's README through a save, with a mocked subgraph named in each event", async () => {
  const shop = await startShop();
  onTestFinished(shop.stop);
  const cwd = scratchFolder();
  for (const path of ["subgraphs.yaml", "examples/shop"])
    cpSync(join(repositoryRoot, path), join(cwd, path), { recursive: true });
  const read = (path: string) => readFileSync(join(cwd, "examples/shop", path), "utf8");
  const [browse, buy, watch] = read("README.md").match(/^(query|mutation|subscription) .*?^}/gms);
  writeFileSync(join(cwd, "gateway.yaml"), "response_cache: { ttl: 1m }");
  const dev = await startDev(cwd, ["--mock", "products"], shop.env);
  await expect.poll(dev.states).toMatchObject({ orders: "live" });
  const event = {
    data: { orderPlaced: { buyer: { name: "Edsger" }, items: [{ product: { name: expect.any(String) } }] } },
    extensions: { mockedSubgraphs: ["products"] },
  };

  // The mock is also named behind the response cache, and in the last part of a deferred response.
  expect((await dev.query(browse)).extensions).toEqual(event.extensions);
  const deferred = { query: browse.replace("{", "{ __typename ... @defer {").concat("}") };
  const parts = await partsOf(await postGraphql(dev.url, deferred, { headers: { accept: ACCEPTS_DEFER } }));
  expect(parts).toMatchObject([{ hasNext: true }, { hasNext: false, extensions: event.extensions }]);

  const orders = subscribeTo(dev.url, watch);
  await expect.poll(() => dev.query(buy).then(() => orders.texts.join())).toContain("orderPlaced");
  expect((await orders.take(1))[0]).toEqual(event);

  const edited = read("orders/schema.graphql").replace("type Query {", "type Query {\n  added: Int");
  writeFileSync(join(cwd, "examples/shop/orders/schema.graphql"), edited);
  await expect.poll(() => dev.query("{ added @skip(if: true) }")).toEqual({ data: {} });
  await orders.take(0);
  await dev.query(buy);
  expect(await orders.take(1)).toEqual([event]);
});
