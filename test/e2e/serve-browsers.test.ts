import { serverAudits } from "graphql-http";
import { expect, it } from "vitest";
import { BLOG_QUERY, startBlog } from "../support/blog.js";
import { startDev } from "../support/dev.js";
import { scratchFolder } from "../support/folder.js";
import { postGraphql, startGateway } from "../support/gateway.js";
import { fed2, projectFiles } from "../support/graph.js";

const origin = "https://shop.example";
const corsOf = ({ headers }) => Object.fromEntries([...headers].filter(([name]) => /^(access-|vary)/.test(name)));
const preflight = (url, from) =>
  fetch(url, {
    method: "OPTIONS",
    headers: { origin: from, "access-control-request-method": "POST", "access-control-request-headers": "x-a" },
  });

it("refuses by default what a browser sends without a preflight, and has no CORS headers", async () => {
  const { users, release } = await startBlog();
  const { url } = await startGateway({ artifact: release(1) });
  const get = (headers) => fetch(`${url}?query=${BLOG_QUERY}`, { headers });
  const simple = ["", "TEXT/plain ; a=application/json", "multipart/form-data", "application/x-www-form-urlencoded"];
  for (const headers of [{}, { "apollo-require-preflight": "" }, ...simple.map((type) => ({ "content-type": type }))]) {
    for (const response of [await get(headers), await fetch(url, { method: "POST", headers, body: "{}" })]) {
      expect([response.status, (await response.json()).errors[0].extensions.code]).toEqual([400, "CSRF_ERROR"]);
    }
  }
  expect(users.received).toEqual([]);

  for (const name of ["content-type", "x-apollo-operation-name", "apollo-require-preflight"]) {
    const response = await get({ [name]: "application/json", origin });
    expect([response.status, corsOf(response)]).toEqual([200, {}]);
  }
  expect(corsOf(await preflight(url, origin))).toEqual({});
  const audited = await Promise.all(serverAudits({ url }).map(({ fn }) => fn()));
  expect(audited.filter(({ status }) => status !== "ok").map(({ id }) => id)).toEqual(["5A70", "D6D5", "6A70"]);
});

it("answers preflights and refusals for the listed origins alone, before authentication", async () => {
  const config = {
    cors: { origins: [origin], credentials: true, headers: ["X-Tenant"], expose_headers: ["x-cost"], max_age: "1h" },
    auth: { jwt: { secret: "s".repeat(32) }, require: true },
    csrf: { required_headers: ["X-Mine"] },
  };
  const { url, post, get } = await startGateway({ artifact: (await startBlog()).release(1), config });
  const granted = {
    vary: "origin",
    "access-control-allow-origin": origin,
    "access-control-allow-credentials": "true",
    "access-control-expose-headers": "x-request-id, x-supergraph-version, retry-after, x-cost",
  };
  const asked = await preflight(url, origin);
  expect(asked.status).toBe(204);
  expect(corsOf(asked)).toEqual({
    ...granted,
    "access-control-allow-methods": "GET, POST",
    "access-control-allow-headers": "content-type, x-mine, x-tenant",
    "access-control-max-age": "3600",
  });
  const foreign = await preflight(url, "https://evil.example");
  expect([foreign.status, corsOf(foreign)]).toEqual([403, { vary: "origin" }]);

  const anonymous = await post({ query: BLOG_QUERY }, { headers: { origin } });
  expect([anonymous.status, corsOf(anonymous)]).toEqual([401, granted]);
  expect(corsOf(await post({ query: BLOG_QUERY }, { headers: { origin: "null" } }))).toEqual({ vary: "origin" });
  const refused = await fetch(url, { headers: { origin } });
  expect([refused.status, corsOf(refused)]).toEqual([400, granted]);
  expect((await get("/graphql?query={__typename}")).status).toBe(400);
  expect((await fetch(`${url}?query={__typename}`, { headers: { "x-mine": "1" } })).status).toBe(401);
});

it("lets the listed origins reach /graphql in dev, and never the explorer", async () => {
  const files = projectFiles({ a: fed2("type Query { a: Int }") });
  const dev = await startDev(scratchFolder({ ...files, "gateway.yaml": `cors: { origins: ["${origin}"] }` }));
  const ask = (from) => postGraphql(dev.url, { query: "{ __typename }" }, { headers: { origin: from } });
  await expect.poll(async () => (await ask(origin)).status).toBe(200);
  expect(corsOf(await preflight(dev.url, origin))).toMatchObject({
    "access-control-allow-origin": origin,
    "access-control-allow-headers": "x-a",
    vary: "access-control-request-headers, origin",
  });
  expect((await ask("https://evil.example")).status).toBe(403);
  for (const path of ["/", "/graphql", "/explorer/events", "/explorer/licenses.txt"]) {
    const response = await fetch(new URL(path, dev.url), { headers: { origin, accept: "text/html" } });
    expect([path, response.status, corsOf(response)]).toEqual([path, 403, {}]);
  }
});
