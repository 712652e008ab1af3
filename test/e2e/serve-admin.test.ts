import { expect, it } from "vitest";
import { adminOf, send } from "../support/admin.js";
import { startBlog } from "../support/blog.js";
import { graphweldJson } from "../support/cli.js";
import { launchGateway, startGateway } from "../support/gateway.js";
import { answering } from "../support/subgraph.js";

const args = ["--admin-port", "0"];

it("shows what serves and how each subgraph is, without secrets, and only on its own port", async () => {
  const { users, posts, release } = await startBlog();
  const artifact = release(1);
  const config = { admin: { port: 0 }, subgraphs: { posts: { url: `${posts.url}?key=hunter2` } } };
  const gateway = await startGateway({ artifact, config });
  const admin = await adminOf(gateway);
  posts.respondWith(answering(200, { errors: [{ message: "Cannot POST /graphql?key=hunter2" }] }));

  const [{ body }] = await Promise.all([admin.status(), admin.status(), admin.status()]);
  expect(body).toMatchObject({
    version: artifact.version,
    digest: artifact.digest,
    source: "supergraph.json",
    lastRefusal: null,
    subgraphs: [
      { name: "posts", url: posts.url, healthy: false, cause: 'it answered with the error "Cannot POST /graphql"' },
      { name: "users", url: users.url, healthy: true },
    ],
  });
  expect(Date.now() - Date.parse(body.loadedAt)).toBeLessThan(60_000);
  expect(users.received).toHaveLength(1);

  posts.respondWith();
  await expect.poll(async () => (await admin.status()).body.subgraphs[0].healthy).toBe(true);

  expect((await gateway.get("/status")).status).toBe(404);
  expect((await send(new URL("/reload", gateway.url), { method: "POST" })).status).toBe(404);
  expect((await send(`${admin.origin}/graphql`)).status).toBe(404);
  expect(await send(`${admin.origin}/reload`)).toMatchObject({ status: 405, headers: { allow: "POST" } });
});

it("answers a reload with what came of it", async () => {
  const { users, release } = await startBlog();
  const gateway = await launchGateway({ args, config: { reload: { health_check_timeout: "2s" } } });
  const admin = await adminOf(gateway);
  const refusal = (code, status = 422, result = "refused") => ({ status, body: { result, lastRefusal: { code } } });
  expect(await admin.reload()).toMatchObject(refusal("ARTIFACT_UNAVAILABLE"));
  expect((await admin.status()).body).toMatchObject({ version: null, subgraphs: [] });

  const [first, second] = [release(1), release(2)];
  gateway.replaceArtifact(first);
  expect(await admin.reload()).toMatchObject({ status: 200, body: { version: first.version } });
  expect(await admin.reload()).toMatchObject({ status: 200, body: { result: "unchanged" } });

  gateway.replaceArtifact('{"format": 1,');
  expect(await admin.reload()).toMatchObject(refusal("ARTIFACT_CORRUPT"));
  expect(await admin.reload()).toMatchObject(refusal("ARTIFACT_CORRUPT"));
  gateway.replaceArtifact(first);
  expect(await admin.reload()).toMatchObject({ status: 200, body: { result: "unchanged" } });

  await users.stop();
  gateway.replaceArtifact(second);
  expect(await admin.reload()).toMatchObject(refusal("HEALTH_CHECK_FAILED", 409, "held_back"));
  expect((await admin.status()).body).toMatchObject({
    version: first.version,
    lastRefusal: { message: expect.stringContaining("subgraph users") },
  });
  await users.start();
  expect(await admin.reload()).toMatchObject({ status: 200, body: { version: second.version } });
});

it("guards /reload with the token, and both routes against web pages", async () => {
  const env = { GRAPHWELD_ADMIN_PORT: "0", GRAPHWELD_ADMIN_TOKEN: "right\n" };
  const gateway = await startGateway({
    artifact: (await startBlog()).release(1),
    config: { admin: { token: "file" } },
    env,
  });
  const admin = await adminOf(gateway);
  const authorization = "Bearer right";

  for (const wrong of ["", "Bearer", "Bearer file", "Bearer righ", "Bearer rights", "Basic right", "right"]) {
    expect((await admin.reload({ authorization: wrong })).status, wrong).toBe(401);
  }
  for (const host of [`localhost:${admin.port}`, "[::1]:9", "127.0.0.1"]) {
    expect((await admin.reload({ authorization, host })).status, host).toBe(200);
  }
  for (const headers of [
    { origin: "https://example.test" },
    { origin: "null" },
    { origin: "http://localhost:3000" },
    { "sec-fetch-site": "cross-site" },
    { host: `example.test:${admin.port}` },
    { host: "127.0.0.1.example.test" },
  ]) {
    expect((await admin.status(headers)).status, JSON.stringify(headers)).toBe(403);
    expect((await admin.reload({ authorization, ...headers })).status, JSON.stringify(headers)).toBe(403);
  }
  expect((await admin.status({ "sec-fetch-site": "none" })).status).toBe(200);
  expect(gateway.output.stdout).not.toContain("right");
});

it("refuses /reload off loopback until there is a token, and says how to set one", async () => {
  const gateway = await launchGateway({ args: [...args, "--admin-host", "0.0.0.0"] });
  const admin = await adminOf(gateway);
  expect(await admin.reload()).toMatchObject({
    status: 403,
    body: { errors: [{ message: expect.stringContaining("Set GRAPHWELD_ADMIN_TOKEN") }] },
  });
  expect((await admin.status({ host: "gateway.internal" })).status).toBe(200);

  const taken = await graphweldJson(["serve", "--port", "0", "--admin-port", `${admin.port}`], { cwd: gateway.cwd });
  expect(taken).toMatchObject({
    status: 2,
    diagnostics: [{ code: "LISTEN_FAILED", help: expect.stringContaining("--admin-port") }],
  });
});
