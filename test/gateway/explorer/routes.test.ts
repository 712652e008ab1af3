import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { scratchFolder } from "../../support/folder.js";
import { startGateway } from "../../support/gateway.js";
import { artifactOf, fed2 } from "../../support/graph.js";

const artifact = artifactOf({ a: fed2("type Query { a: Int }") });
const headers = { accept: "text/html,*/*;q=0.8" };

it("has no explorer unless gateway.yaml asks for it", async () => {
  const { url, get } = await startGateway({ artifact });
  expect((await get("/")).status).toBe(404);
  expect((await get("/explorer/app.js")).status).toBe(404);
  expect((await fetch(url, { headers })).status).toBe(400);
});

it.each([1, 2])("serves the page and none of the graph's internals, with %i worker(s)", async (workers) => {
  const { url, get } = await startGateway({ artifact, config: { explorer: true, workers } });
  for (const address of [new URL("/", url), url, `${url}/`]) {
    const response = await fetch(address, { headers });
    expect(response.headers.get("content-security-policy")).toContain("default-src 'none'");
    const [, script] = /<script defer src="(.+?)"/.exec(await response.text());
    const bundle = await fetch(new URL(script, address), { method: "HEAD" });
    expect(bundle.headers.get("content-type")).toContain("text/javascript");
  }
  expect(await (await get("/explorer/licenses.txt")).text()).toMatch(/^react \S+ \(MIT\)\n\nMIT License/m);
  expect((await get("/explorer/events")).status).toBe(404);
  const withPreflight = { headers: { ...headers, "apollo-require-preflight": "true" } };
  expect(await (await fetch(`${url}?query={__typename}`, withPreflight)).json()).toEqual({
    data: { __typename: "Query" },
  });
});

it("runs an operation that is named by its id, for a client that accepts HTML too", async () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "queries.json"), '{ "kind": "{ __typename }" }');
  const config = { explorer: true, persisted_queries: { safelist: { manifest: "queries.json" } } };
  const { url } = await startGateway({ artifact, config, cwd });
  for (const name of ["documentId", "doc_id", "id"]) {
    const response = await fetch(`${url}?${name}=kind`, { headers: { ...headers, "apollo-require-preflight": "1" } });
    expect(await response.text(), name).toBe('{"data":{"__typename":"Query"}}');
  }
});
