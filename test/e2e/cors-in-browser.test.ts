import { once } from "node:events";
import { createServer } from "node:http";
import { expect, it, onTestFinished } from "vitest";
import { startBlog } from "../support/blog.js";
import { useBrowser } from "../support/browser.js";
import { startGateway } from "../support/gateway.js";

const open = useBrowser();

it("lets a listed page call with its cookies, and runs nothing for another", async () => {
  const site = createServer((_request, response) => response.writeHead(200, { "set-cookie": "s=1" }).end("page"));
  await once(site.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => site.close().closeAllConnections());
  const [listed, other] = ["127.0.0.1", "localhost"].map((host) => `http://${host}:${site.address().port}`);
  const { users, release } = await startBlog();
  const config = {
    cors: { origins: [listed], credentials: true },
    subgraph_defaults: { headers: { request: [{ forward: "cookie" }] } },
  };
  const { url } = await startGateway({ artifact: release(1), config });
  const query = "{ me { name } }";
  const post = { method: "POST", body: JSON.stringify({ query }), credentials: "include" };
  const json = { ...post, headers: { "content-type": "application/json" } };

  const page = await open(other);
  const call = (init) =>
    page.evaluate(
      ([url, init]) =>
        fetch(url, init)
          .then((response) => response.text())
          .catch(() => "blocked"),
      [`${url}?query=${query}`, init],
    );
  expect([await call(json), await call(post), await call({ mode: "no-cors" })]).toEqual(["blocked", "blocked", ""]);
  expect(users.received).toEqual([]);

  await page.goto(listed);
  expect(await call(json)).toBe('{"data":{"me":{"name":"Ada"}}}');
  expect(users.received.map(({ headers }) => headers.cookie)).toEqual(["s=1"]);
});
