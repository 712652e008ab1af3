import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { startShop } from "../../examples/shop/shop.js";
import { graphweld, repositoryRoot } from "../support/cli.js";
import { scratchFolder } from "../support/folder.js";
import { startGateway } from "../support/gateway.js";

it("serves the shop's REST route from two subgraphs", async () => {
  const shop = await startShop();
  onTestFinished(shop.stop);
  const cwd = scratchFolder();
  await graphweld(["compose", "--out", join(cwd, "supergraph.json")], { cwd: repositoryRoot, env: shop.env });
  const { url } = await startGateway({ cwd, args: ["--config", join(repositoryRoot, "gateway.yaml")] });

  const response = await fetch(new URL("/products/1", url));

  expect(await response.json()).toMatchObject({ product: { id: "1", shipping: { cents: 500 } } });
});
