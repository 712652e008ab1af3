import { expect, it } from "vitest";
import { BLOG_QUERY, startBlog, startUsers } from "../support/blog.js";
import { graphweld, graphweldJson } from "../support/cli.js";
import { scratchFolder } from "../support/folder.js";
import { launchGateway, startGateway } from "../support/gateway.js";

it("sends requests and health checks to the URLs in gateway.yaml", async () => {
  const { users, posts, release } = await startBlog();
  const staging = await startUsers("Grace");
  const cwd = scratchFolder({
    "gateway.yaml": `subgraphs:\n  users: { url: "\${env.USERS_URL}" }\n  posts: { url: "${posts.url}" }\n  post: {}\n`,
  });
  const gateway = await startGateway({ cwd, artifact: release(1, { posts: "" }), env: { USERS_URL: staging.url } });
  expect((await gateway.query(BLOG_QUERY)).data.me).toEqual({ name: "Grace", posts: [{ title: "Notes" }] });
  expect(gateway.logs("SUBGRAPH_OVERRIDE_UNUSED")).toMatchObject([
    { level: "warn", help: "Did you mean posts?", locations: [{ file: "gateway.yaml", line: 4 }] },
  ]);

  gateway.replaceArtifact(release(2));
  await gateway.waitForVersion(release(2));
  expect([users, staging, posts].map(({ received }) => received.length)).toEqual([0, 2, 1]);
});

it("takes a flag over a variable, and a variable over gateway.yaml", async () => {
  const gateway = await launchGateway({
    config: { port: 1, artifact: "from-file.json", log_level: "silent" },
    env: { GRAPHWELD_PORT: "2", GRAPHWELD_ARTIFACT: "from-variable.json", GRAPHWELD_LOG_LEVEL: "info" },
  });
  expect(Number(new URL(gateway.url).port)).toBeGreaterThan(2);
  expect((await gateway.waitForLog("ARTIFACT_UNAVAILABLE")).msg).toContain("from-variable.json");

  const { port } = new URL(gateway.url);
  const taken = await graphweldJson(["serve"], { cwd: scratchFolder({ "gateway.yaml": `port: ${port}` }) });
  expect(taken).toMatchObject({
    status: 2,
    diagnostics: [
      { code: "LISTEN_FAILED", message: `The gateway cannot listen on 127.0.0.1:${port}: the port is in use.` },
    ],
  });
});

it("refuses a misspelt key with its place, and exits 2", async () => {
  const cwd = scratchFolder({ "gateway.yaml": "reload:\n  helth_check: off\n" });
  const { status, stdout, stderr } = await graphweld(["serve", "--port", "0"], { cwd });
  expect(status).toBe(2);
  expect(stdout + stderr).toMatch(/gateway\.yaml:2:3.*health_check/s);
});

it("warns of an empty gateway.yaml, which a failed template leaves", async () => {
  const gateway = await launchGateway({ cwd: scratchFolder({ "gateway.yaml": "" }) });
  expect(gateway.logs("is empty")).toMatchObject([{ level: "warn", locations: [{ file: "gateway.yaml", line: 1 }] }]);
});
