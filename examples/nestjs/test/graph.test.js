import assert from "node:assert/strict";
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { cp, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { after, before, describe, it } from "node:test";
import { setTimeout } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

const example = fileURLToPath(new URL("..", import.meta.url));
const graphweld = join(example, "node_modules/graphweld/bin/graphweld.js");

async function query(url, query) {
  const headers = { "content-type": "application/json" };
  return (await fetch(url, { method: "POST", headers, body: JSON.stringify({ query }) })).json();
}

async function until(subject, holds) {
  const deadline = Date.now() + 30_000;
  while (!(await holds())) {
    assert.ok(Date.now() < deadline, `Timed out waiting for ${subject}.`);
    await setTimeout(25);
  }
}

describe("a Nest gateway over two Nest subgraphs", { timeout: 180_000 }, () => {
  const children = [];
  let cwd, env, products, gateway;

  async function start(name) {
    const child = spawn(process.execPath, [join(example, "dist/main.js"), name], { cwd, env });
    children.push(child);
    const service = { child, log: "" };
    child.stderr.on("data", (text) => (service.log += text));
    for await (const line of createInterface(child.stdout)) {
      service.url = / is at (\S+)/.exec(line)?.[1];
      if (service.url) return service;
    }
    throw new Error(`${name} did not start:\n${service.log}`);
  }

  const compose = () => promisify(execFile)(process.execPath, [graphweld, "compose"], { cwd, env });

  before(async () => {
    cwd = await mkdtemp(join(tmpdir(), "graphweld-nestjs-"));
    env = { ...process.env, PORT: "0", XDG_CACHE_HOME: cwd, APOLLO_TELEMETRY_DISABLED: "1" };
    for (const file of ["subgraphs.yaml", "reviews.graphql", "dist/products.graphql"]) {
      await cp(join(example, file), join(cwd, file));
    }
    const subgraphs = await Promise.all([start("products"), start("reviews")]);
    [products] = subgraphs;
    [env.PRODUCTS_URL, env.REVIEWS_URL] = subgraphs.map(({ url }) => url);
    await compose();
    gateway = await start("gateway");
  });

  after(async () => {
    for (const child of children) child.kill("SIGKILL");
    await rm(cwd, { recursive: true, force: true });
  });

  it("composes the very SDL that the code-first subgraph serves", async () => {
    const { data } = await query(products.url, "{ _service { sdl } }");
    assert.equal(await readFile(join(cwd, "dist/products.graphql"), "utf8"), data._service.sdl);
  });

  it("answers a query that crosses the subgraphs in both directions", async () => {
    const answer = await query(
      gateway.url,
      "{ product(id: 1) { name reviews { stars } } latestReview { product { name } } }",
    );
    assert.deepEqual(answer, {
      data: { product: { name: "Kettle", reviews: [{ stars: 5 }] }, latestReview: { product: { name: "Teapot" } } },
    });
  });

  it("serves no landing page", async () => {
    for (const url of [gateway.url, env.PRODUCTS_URL, env.REVIEWS_URL]) {
      const response = await fetch(url, { headers: { accept: "text/html" } });
      assert.equal(response.status, 400);
      assert.doesNotMatch(await response.text(), /<script/);
    }
  });

  it("keeps serving past a broken artifact, and loads the next one without a restart", async () => {
    const ask = () => query(gateway.url, "{ latestReview { stars } }");
    await writeFile(join(cwd, "supergraph.json"), "{");
    await until("the refusal", () => gateway.log.includes("ARTIFACT_CORRUPT"));
    assert.deepEqual(await ask(), { data: { latestReview: { stars: 3 } } });

    const schema = join(cwd, "reviews.graphql");
    await writeFile(schema, (await readFile(schema, "utf8")).replace("  stars: Int!\n", ""));
    await compose();
    await until("the new version", async () => (await ask()).errors);
    assert.equal((await ask()).errors[0].message, 'Cannot query field "stars" on type "Review".');
    assert.deepEqual(await query(gateway.url, "{ product(id: 2) { name reviews { body } } }"), {
      data: { product: { name: "Teapot", reviews: [{ body: "The spout drips." }] } },
    });
  });

  it("stops on SIGTERM", async () => {
    gateway.child.kill("SIGTERM");
    await once(gateway.child, "exit");
    await assert.rejects(query(gateway.url, "{ __typename }"), /fetch failed/);
  });
});
