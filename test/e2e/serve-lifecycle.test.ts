import { once } from "node:events";
import { connect, createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import { engineNames } from "../../src/gateway/engine/engines.js";
import { BLOG_ANSWER, BLOG_QUERY, RENAME, startBlog } from "../support/blog.js";
import { launchGateway, startGateway } from "../support/gateway.js";
import { listenOnLoopback } from "../support/inputs.js";

async function statuses(gateway) {
  const paths = ["/health/live", "/health/ready", "/.well-known/apollo/server-health", "/graphql?query={__typename}"];
  return Promise.all(paths.map(async (path) => (await gateway.get(path)).status));
}

// The engines share this code, so only the first case runs on both.
describe("starting and stopping", () => {
  it.each(engineNames)(
    "binds its port, waits for a good artifact, and starts before its subgraphs (%s)",
    async (engine) => {
      const { users, posts, release } = await startBlog();
      await Promise.all([users.stop(), posts.stop()]);
      const gateway = await launchGateway({ engine });
      await gateway.waitForLog("ARTIFACT_UNAVAILABLE");
      gateway.replaceArtifact("{");
      await gateway.waitForLog("ARTIFACT_CORRUPT");
      expect(await statuses(gateway)).toEqual([200, 503, 503, 503]);
      expect(await gateway.readiness()).toEqual({ status: "starting", version: null });

      const artifact = release(1);
      gateway.replaceArtifact(artifact);
      await gateway.waitForVersion(artifact);
      expect(await statuses(gateway)).toEqual([200, 200, 200, 200]);
      expect(await gateway.readiness()).toEqual({ status: "ready", version: artifact.version });

      await Promise.all([users.start(), posts.start()]);
      expect(await gateway.query(BLOG_QUERY)).toEqual(BLOG_ANSWER);
    },
  );

  it("exits 0 on SIGTERM while it waits for an artifact", async () => {
    const gateway = await launchGateway();
    gateway.child.kill("SIGTERM");
    expect([await gateway.exited, gateway.output.stderr]).toEqual([0, ""]);
  });

  it("turns unready on SIGTERM, finishes what is in flight, and exits 0 without waiting out the grace", async () => {
    const { users, release } = await startBlog();
    const config = { shutdown: { grace: "10m" }, reload: { health_check_timeout: "10m" } };
    const gateway = await startGateway({ artifact: release(1), config });
    const resume = users.hold();
    const inFlight = [gateway.query(BLOG_QUERY), gateway.query(RENAME, { name: "Grace" })];
    await expect.poll(() => users.received).toHaveLength(2);

    // None of these may hold up the exit: pipelined requests whose client left, a silent client, a health check.
    const port = Number(new URL(gateway.url).port);
    const pipelined = connect(port, "127.0.0.1");
    const get = "GET /graphql?query={release1} HTTP/1.1\r\nhost: gateway\r\ncontent-type: application/json\r\n\r\n";
    pipelined.write(get.repeat(2));
    await expect.poll(() => users.received).toHaveLength(4);
    pipelined.destroy();
    connect(port, "127.0.0.1").on("error", () => undefined);
    users.hold();
    gateway.replaceArtifact(release(2));
    await expect.poll(() => users.received).toHaveLength(5);

    gateway.child.kill("SIGTERM");
    await gateway.waitForLog("Draining");
    expect(await statuses(gateway)).toEqual([200, 503, 503, 503]);
    expect((await gateway.readiness()).status).toBe("draining");

    resume();
    expect(await Promise.all(inFlight)).toEqual([
      BLOG_ANSWER,
      { data: { rename: { name: "Grace", posts: [{ title: "Notes" }] } } },
    ]);
    await gateway.waitForLog("Stopped");
    expect(await gateway.exited).toBe(0);
    expect(gateway.logs().filter(({ level }) => level !== "info")).toEqual([]);
  });

  it("cuts off a request that outlasts the grace period, even one that is still connecting", async () => {
    const silent = createServer();
    const artifact = (await startBlog()).release(1, { users: `https://${await listenOnLoopback(silent)}` });
    const gateway = await startGateway({ artifact, config: { shutdown: { grace: "100ms" } } });
    const stuck = gateway.query(RENAME, { name: "Grace" }).catch(() => "cut off");
    await once(silent, "connection");

    gateway.child.kill("SIGTERM");
    await gateway.waitForLog("Stopped");
    // undici would give up on the handshake after 10 s.
    await expect.poll(() => gateway.child.exitCode, { timeout: 5000 }).toBe(0);
    expect(await stuck).toBe("cut off");
    expect(gateway.logs("SHUTDOWN_GRACE_EXCEEDED")).toHaveLength(1);
  });

  it("serves on through shutdown.delay, until a second signal", async () => {
    const { release } = await startBlog();
    const gateway = await startGateway({ artifact: release(1), config: { shutdown: { delay: "10m" } } });
    gateway.child.kill("SIGINT");
    await gateway.waitForLog("Draining");
    expect(await statuses(gateway)).toEqual([200, 503, 503, 200]);

    // A signal that follows the first within 500 ms counts as its echo.
    await sleep(600);
    gateway.child.kill("SIGINT");
    expect(await gateway.exited).toBe(0);
  });
});
