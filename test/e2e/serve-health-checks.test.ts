import { describe, expect, it } from "vitest";
import { engineNames } from "../../src/gateway/engine/engines.js";
import { BLOG_ANSWER, BLOG_QUERY, startBlog, startUsers } from "../support/blog.js";
import { scratchFolder } from "../support/folder.js";
import { replaceFile, startGateway } from "../support/gateway.js";
import { answering } from "../support/subgraph.js";

// The engines share this code, so only the first case runs on both.
describe("health checks", () => {
  it.each(engineNames)(
    "holds a version back, retries with backoff or at once on SIGHUP, and serves it when its subgraph is up (%s)",
    async (engine) => {
      const { users, release } = await startBlog();
      const moved = await startUsers("Grace");
      const [first, next] = [release(1), release(1, { users: moved.url })];
      const gateway = await startGateway({
        engine,
        artifact: first,
        config: { reload: { health_check_timeout: "10m" } },
      });

      moved.respondWith(answering(200, { errors: [{ message: "warming up" }] }));
      gateway.replaceArtifact(next);
      const line = await gateway.waitForLog("HEALTH_CHECK_FAILED");
      expect(line).toMatchObject({ refused: next.version, serving: first.version });
      expect(line.msg).toContain(`subgraph users at ${moved.url} (it answered with the error "warming up")`);
      expect(await gateway.query(BLOG_QUERY)).toEqual(BLOG_ANSWER);
      expect(users.received).toHaveLength(1);

      await expect.poll(() => moved.received.length).toBeGreaterThanOrEqual(3);
      // A busy machine only lengthens a pause, so its lower bound is safe to assert.
      const [one, two, three] = moved.received.map(({ at }) => at);
      expect(two - one).toBeGreaterThan(180);
      expect(three - two).toBeGreaterThan(370);

      // With a check left hanging, only the signal can start another.
      moved.hold();
      const count = moved.received.length;
      await expect.poll(() => moved.received.length).toBe(count + 1);
      moved.respondWith(answering(503, ""));
      gateway.child.kill("SIGHUP");
      await expect.poll(() => moved.received.length).toBeGreaterThan(count + 1);

      moved.respondWith();
      await gateway.waitForVersion(next);
      expect((await gateway.query(BLOG_QUERY)).data.me.name).toBe("Grace");
      expect(gateway.logs("HEALTH_CHECK_FAILED")).toHaveLength(1);
    },
  );

  it("checks only what changed, and drops a version that is held back for a newer one", async () => {
    const { users, posts, release } = await startBlog();
    const gateway = await startGateway({ artifact: release(1) });
    await posts.stop();
    gateway.replaceArtifact(release(2));
    await gateway.waitForVersion(release(2));
    expect(users.received.map(({ query }) => query)).toEqual(["query GraphweldHealthCheck { __typename }"]);

    const slow = await startUsers();
    const resume = slow.hold();
    gateway.replaceArtifact(release(3, { users: slow.url }));
    await expect.poll(() => slow.received).toHaveLength(1);
    gateway.replaceArtifact(release(4));
    await gateway.waitForVersion(release(4));
    resume();
    gateway.replaceArtifact(release(5));
    await gateway.waitForLog(`Serving version ${release(5).version}`);
    const served = gateway.logs("Serving version").map(({ version }) => version);
    expect(served).toEqual([1, 2, 4, 5].map((number) => release(number).version));
  });

  it("checks every subgraph under `all`, each with a timeout", async () => {
    const { posts, release } = await startBlog();
    const config = { reload: { health_check: "all", health_check_timeout: "200ms" } };
    const gateway = await startGateway({ artifact: release(1), config });
    const resume = posts.hold();
    gateway.replaceArtifact(release(2));
    expect((await gateway.waitForLog("HEALTH_CHECK_FAILED")).msg).toMatch(/subgraph posts .*within 200 ms/);
    resume();
    await gateway.waitForVersion(release(2));
  });

  it("checks nothing under `off`", async () => {
    const { users, release } = await startBlog();
    const gateway = await startGateway({ artifact: release(1), config: { reload: { health_check: "off" } } });
    users.respondWith(answering(503, ""));
    gateway.replaceArtifact(release(2));
    await gateway.waitForVersion(release(2));
    expect(users.received).toEqual([]);
  });

  it("serves plain supergraph SDL, and works out which of its subgraphs changed", async () => {
    const { users, posts, release } = await startBlog();
    const cwd = scratchFolder({ "supergraph.graphql": release(1).supergraphSdl });
    const gateway = await startGateway({ cwd, args: ["--artifact", "supergraph.graphql"] });
    expect(await gateway.query(BLOG_QUERY)).toEqual(BLOG_ANSWER);

    replaceFile(`${cwd}/supergraph.graphql`, release(2).supergraphSdl);
    await gateway.waitForLog("Serving version", 2);
    expect([users.received.length, posts.received.length]).toEqual([2, 1]);

    // Moving from another composer to `graphweld compose` changes no subgraph, so an outage must not block it.
    await posts.stop();
    replaceFile(`${cwd}/supergraph.graphql`, release(3));
    await gateway.waitForVersion(release(3));

    replaceFile(`${cwd}/supergraph.graphql`, users.sdl);
    expect((await gateway.waitForLog("SUPERGRAPH_INVALID")).msg).toContain("not a supergraph");
  });
});
