import { once } from "node:events";
import { createServer, request } from "node:http";
import { expect, it, onTestFinished } from "vitest";
import { expectText, openQueryDocs, REBOUND_HOST, runInEditor, useBrowser } from "../support/browser.js";
import { startDev } from "../support/dev.js";
import { scratchFolder, writeFiles } from "../support/folder.js";
import { startGateway } from "../support/gateway.js";
import { artifactOf, fed2, projectFiles } from "../support/graph.js";
import { startSubgraph } from "../support/subgraph.js";
import { startTicker } from "../support/subscription-subgraph.js";

const open = useBrowser();

const usersWith = (field = "") =>
  fed2(`type Query { me: User ${field} }\ntype User @key(fields: "id") { id: ID! name: String @shareable }`);
const reviews = fed2(`type User @key(fields: "id") { id: ID! stars: Int } type Review @key(fields: "id") { id: ID! }`);
const conflicting = `${reviews}\n\nextend type User { name: Int @federation__shareable }`;
const markup = "<img src=x onerror=alert(1)>";

/** Another website, which records what it is asked for. Its /graphql is a proxy to `target`, as a front end has. */
async function startSite(target?: string) {
  const asked: string[] = [];
  const server = createServer((incoming, response) => {
    asked.push(incoming.url);
    if (incoming.url !== "/graphql") return void response.setHeader("content-type", "text/html").end("<p>A site");
    const headers = { ...incoming.headers, host: new URL(target).host };
    incoming.pipe(
      request(target, { method: incoming.method, headers }, (answer) =>
        answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
      ),
    );
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return { port: server.address().port, asked };
}

/** `dev` with users running and reviews mocked. */
async function startProject(graph = {}) {
  const users = await startSubgraph(usersWith(), { Query: { me: () => ({ id: "7", name: "Ada" }) } });
  const cwd = scratchFolder(projectFiles({ users: usersWith(), reviews, ...graph }, () => users.url));
  const dev = await startDev(cwd, ["--mock", "reviews"]);
  return { ...dev, users, origin: new URL(dev.url).origin, save: (files) => writeFiles(cwd, files) };
}

it("shows conflicts from before the first graph on, follows each save, and keeps schema text as text", async () => {
  const site = await startSite();
  const dev = await startProject({ reviews: `${conflicting} # ${markup}` });
  const page = await open(dev.url);
  const overlay = page.getByRole("dialog");
  await expectText(
    overlay,
    "FIELD_TYPE_MISMATCH",
    "reviews.graphql:3:20",
    "users.graphql:2:",
    markup,
    "Nothing is served",
  );
  expect(await overlay.locator("img").count()).toBe(0);

  await page.keyboard.press("Escape");
  await overlay.waitFor({ state: "hidden" });
  await page.getByRole("button", { name: "1 error" }).press("Enter");
  await overlay.waitFor();
  dev.save({ "reviews.graphql": reviews });
  await overlay.waitFor({ state: "hidden" });

  const docs = await openQueryDocs(page);
  await expectText(docs, "me: User");
  await page.evaluate(() =>
    document.addEventListener("securitypolicyviolation", ({ blockedURI }) => Object.assign(window, { blockedURI })),
  );
  const image = `http://127.0.0.1:${site.port}/pixel.png`;
  dev.save({ "users.graphql": usersWith(`"${markup} ![](${image})" added: Int`) });
  await expectText(docs, "added: Int", markup);
  await expect.poll(() => page.evaluate("window.blockedURI")).toBe(image);
  expect(site.asked).toEqual([]);

  dev.save({ "reviews.graphql": conflicting });
  await expectText(overlay, "keeps serving");
  dev.child.kill("SIGINT");
  await dev.exited;
  await expectText(page.locator("output"), "not answering");
});

it("draws the plan and the map, all by keyboard and from the gateway's address alone", async () => {
  const dev = await startProject();
  const page = await open("about:blank");
  const origins = new Set();
  page.on("request", (sent) => sent.url().startsWith("data:") || origins.add(new URL(sent.url()).origin));
  await page.goto(dev.origin);
  await expectText(page.getByRole("banner").first(), "Version", "1 live", "1 mocked");
  const press = async (...keys: string[]) => {
    for (const key of keys) await page.keyboard.press(key);
  };

  await runInEditor(page, "query Mine { me { name stars } }");
  await expectText(page.getByRole("region", { name: "Result Window" }), "Ada");
  const plan = page.getByRole("region", { name: "Query plan" });
  await expectText(plan, "Mine · 2 requests");
  const steps = plan.getByRole("listitem");
  expect(await steps.allTextContents()).toEqual([
    expect.stringMatching(/^1 +users root fields[\d.,]+ ms$/),
    expect.stringMatching(/^2 +reviews User, after 1mocked [\d.,]+ ms$/),
  ]);
  const [first, second] = await Promise.all([0, 1].map((row) => steps.nth(row).locator(".step-bar").boundingBox()));
  expect(second.x).toBeGreaterThan(first.x);

  const isInEditor = () => page.evaluate(() => document.activeElement.matches(".CodeMirror *"));
  for (let count = 0; count < 30 && !(await plan.locator("li :focus").count()); count++)
    await press((await isInEditor()) ? "Escape" : "Tab");
  await press("ArrowDown");
  await expectText(
    plan.getByRole("region", { name: "Sub-query" }),
    "Sent to reviews",
    "_entities",
    "stars",
    '"id": "7"',
  );

  dev.users.respondWith((response) => response.writeHead(500).end());
  await dev.query("query FromElsewhere { me { stars } }");
  await expectText(plan, "FromElsewhere · 1 request", "failed", "not needed");

  await page.getByRole("tab", { name: "Query", exact: true }).focus();
  await press("ArrowRight");
  const joins = page.getByRole("region", { name: "Joins" });
  await expectText(joins, "2 subgraphs · 2 entities");
  expect(await joins.locator("path").count()).toBe(3);
  await joins.getByRole("button", { name: "reviews, mocked" }).waitFor();
  await press("Tab");
  await page.keyboard.type("USER");
  const found = page.getByRole("navigation").locator(".node-name");
  await expect.poll(() => found.allTextContents()).toEqual(["users", "User"]);
  await press("Tab", "ArrowDown", "Enter");
  await expectText(joins, "An entity in 2 subgraphs", "id, stars", "id, name");
  await page.getByRole("searchbox").fill("mocked");
  await expect.poll(() => found.allTextContents()).toEqual(["reviews"]);

  const more = Object.fromEntries(
    Array.from({ length: 15 }, (_, n) => [`s${n}`, fed2(`type User @key(fields: "id") { id: ID! f${n}: Int }`)]),
  );
  dev.save(projectFiles({ users: usersWith(), reviews, ...more }, () => dev.users.url));
  await joins.getByRole("button", { name: "Show all" }).click();
  await expectText(joins, "17 subgraphs", "3 more", "1 entity in one subgraph only");

  expect([...origins]).toEqual([dev.origin]);
});

it("lets another site read nothing, and a front end on localhost use its proxy", async () => {
  const dev = await startProject();
  await dev.next("subgraphs");
  const site = await startSite(dev.url);
  const post = { method: "POST", headers: { "content-type": "application/json" }, body: '{"query":"{me{name}}"}' };
  const page = await open(`http://localhost:${site.port}`);
  const read = (url: string, init = {}) =>
    page.evaluate(
      ([url, init]) =>
        fetch(url, init).then(
          ({ status }) => status,
          () => "blocked",
        ),
      [url, init],
    );

  await expect.poll(() => read("/graphql", post)).toBe(200);
  expect(await read(dev.url, post)).toBe("blocked");
  for (const path of ["/", "/explorer/events", "/graphql?query={me{name}}"])
    expect(await read(dev.origin + path), path).toBe("blocked");

  // The gateway refuses too, whatever the browser would have let through.
  const headers = { origin: `http://localhost:${site.port}` };
  expect((await fetch(`${dev.origin}/explorer/events`, { headers })).status).toBe(403);
  await page.goto(`http://${REBOUND_HOST}:${site.port}`);
  expect(await read("/graphql", post)).toBe(403);

  await page.evaluate((url) => location.assign(url), dev.origin);
  await page.getByRole("tab", { name: "Map" }).waitFor();

  await page.goto(`http://${REBOUND_HOST}:${new URL(dev.url).port}`);
  for (const path of ["/", "/explorer/events", "/graphql?query={me{name}}", "/health/ready"])
    expect(await read(path), path).toBe(403);
  expect(await read("/graphql", post)).toBe(403);
});

it("gives GraphiQL alone under serve, refreshes its schema, and runs subscriptions", async () => {
  const ticker = await startTicker();
  const gateway = await startGateway({
    artifact: artifactOf({ users: usersWith() }),
    config: { explorer: true, reload: { health_check: "off" } },
  });
  const page = await open(gateway.url);
  const docs = await openQueryDocs(page);
  await expectText(docs, "me: User");
  gateway.replaceArtifact(artifactOf({ users: usersWith("added: Int") }));
  await expectText(docs, "added: Int");
  expect(await page.locator("body").innerText()).not.toMatch(/Query plan|Map|users/);

  gateway.replaceArtifact(ticker.artifact);
  await expectText(docs, "viewer: String");
  await runInEditor(page, "subscription { tick }");
  await ticker.waitForOpen(1);
  for (const tick of ["first tick", "second tick"]) {
    ticker.publish("tick", tick);
    await expectText(page.getByRole("region", { name: "Result Window" }), tick);
  }
  await page.getByRole("button", { name: /^Stop/ }).click();
  await ticker.waitForOpen(0);
});
