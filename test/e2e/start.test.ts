import { once } from "node:events";
import { createServer } from "node:net";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { repositoryRoot } from "../support/cli.js";
import { scratchFolder } from "../support/folder.js";
import { startGroup } from "../support/process-group.js";
import { announcementIn, freeShopPorts, sendSuggestion } from "../support/shop.js";

/** `npm start` without its build, which would rewrite dist under the other tests. test/package runs it whole. */
function start(env = {}) {
  const cwd = scratchFolder();
  return startGroup(process.execPath, [join(repositoryRoot, "examples/shop/start.js")], {
    cwd,
    env: { ...process.env, ...freeShopPorts, ...env },
  });
}

it.each([
  ["Ctrl-C", (shop) => shop.signalGroup("SIGINT")],
  ["SIGTERM", (shop) => shop.child.kill("SIGTERM")],
])("answers the query that it suggests, and leaves nothing running after %s", async (_, stop) => {
  const shop = start();
  const announcement = await shop.waitFor(announcementIn);
  const items = [
    { product: { name: "Kettle", reviews: [{ rating: 5 }] } },
    { product: { name: "Mug", reviews: [{ rating: 4 }] } },
  ];
  expect(await sendSuggestion(announcement)).toEqual({ data: { user: { name: "Ada", orders: [{ items }] } } });

  stop(shop);

  expect(await shop.ended).toBe(0);
  const answers = await Promise.allSettled(announcement.urls.map((url) => fetch(url)));
  expect(answers.map(({ status }) => status)).toEqual(Array(5).fill("rejected"));
});

it("names each port that it cannot use, and the variable that moves it", async () => {
  const squatter = createServer().listen(0, "127.0.0.1");
  onTestFinished(() => void squatter.close());
  await once(squatter, "listening");
  const { port } = squatter.address();

  const shop = start({ PORT: `${port}`, ORDERS_PORT: "http" });

  expect(await shop.ended).toBe(2);
  expect(shop.output()).toBe(
    `Port ${port}, for gateway, is taken. Free it, or set PORT to another port.\n` +
      'ORDERS_PORT must be a port from 0 to 65535, not "http".\n',
  );
});
