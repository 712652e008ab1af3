import { Agent } from "node:http";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { adminOf, send } from "../support/admin.js";
import { BLOG_ANSWER, BLOG_QUERY, startBlog } from "../support/blog.js";
import { bin, graphweldJson } from "../support/cli.js";
import { scratchFolder } from "../support/folder.js";
import { launchGateway, postGraphql, replaceFile, startGateway } from "../support/gateway.js";
import { startGroup } from "../support/process-group.js";

const args = ["--workers", "2", "--admin-port", "0"];
const ADMITTED = "takes connections";

/** On a connection of its own, unless an agent is given, so that the workers answer in turn. */
async function ask(url, query = BLOG_QUERY, agent: Agent | false = false) {
  const options = { method: "POST", headers: { "content-type": "application/json" }, agent };
  const { headers, body } = await send(url, { ...options, body: JSON.stringify({ query }) });
  return { version: headers["x-supergraph-version"], body };
}

async function expectAllServe({ url }, { version }) {
  for (let turn = 0; turn < 4; turn++) expect(await ask(url)).toEqual({ version, body: BLOG_ANSWER });
}

const workerNumber = async (gateway, count) => (await gateway.waitForLog(ADMITTED, count)).worker;

it("fails no request through reloads, and never goes back to a version once a client has seen the next", async () => {
  const { release } = await startBlog();
  const releases = [...Array(9).keys()].map((number) => release(number));
  const gateway = await launchGateway({ args });
  const admin = await adminOf(gateway);
  expect((await gateway.get("/health/live")).status).toBe(200);
  expect((await gateway.get("/health/ready")).status).toBe(503);
  gateway.replaceArtifact(releases[0]);
  await gateway.waitForLog("Serving version");
  await expectAllServe(gateway, releases[0]);

  const agent = new Agent({ keepAlive: true });
  onTestFinished(() => agent.destroy());
  const faults = [];
  let newest = 0;
  const clients = [agent, agent, agent, agent, agent, false].map(async (through) => {
    while (newest < releases.length - 1) {
      const seen = newest;
      const { version, body } = await ask(gateway.url, "{ __typename }", through);
      const number = releases.findIndex((each) => each.version === version);
      if (number < seen || !body.data) faults.push({ seen, number, body });
      newest = Math.max(newest, number);
    }
  });
  for (const next of releases.slice(1)) {
    gateway.replaceArtifact(next);
    expect((await admin.reload()).body.version).toBe(next.version);
  }
  await Promise.all(clients);
  expect(faults).toEqual([]);
  expect(gateway.logs("Listening on")).toHaveLength(1);
  expect(gateway.logs("Serving version")).toHaveLength(releases.length);
  expect((await admin.status()).body.subgraphs).toMatchObject([{ healthy: true }, { healthy: true }]);
});

it("replaces dead workers with ones that serve the live version, on the same port, whatever the source holds", async () => {
  const { release } = await startBlog();
  const gateway = await startGateway({ artifact: release(1), args });
  gateway.replaceArtifact(release(2, { users: "" }));
  await gateway.waitForLog("SUBGRAPH_URL_MISSING");

  process.kill(await workerNumber(gateway, 1), "SIGKILL");
  await expectAllServe(gateway, release(1));
  for (const worker of [await workerNumber(gateway, 2), await workerNumber(gateway, 3)])
    process.kill(worker, "SIGKILL");
  await expectAllServe(gateway, release(1));
  expect(
    gateway
      .logs("WORKER_ENDED")
      .map(({ pauseMs }) => pauseMs > 0)
      .sort(),
  ).toEqual([false, false, true]);

  // Its pipes close only when the workers, which share them, have ended too.
  gateway.child.kill("SIGKILL");
  await gateway.exited;
});

it("switches no worker until all can, and finishes a reload in which workers die", async () => {
  const { users, release } = await startBlog();
  const config = { reload: { health_check_timeout: "30s" } };
  const gateway = await startGateway({ artifact: release(1), args, config });
  const [first, second] = [await workerNumber(gateway, 1), await workerNumber(gateway, 2)];

  const resume = users.hold();
  gateway.replaceArtifact(release(2));
  await expect.poll(() => users.received).toHaveLength(1);
  process.kill(second, "SIGSTOP");
  process.kill(first, "SIGKILL");
  resume();
  await workerNumber(gateway, 3);
  expect(gateway.logs("Serving version")).toHaveLength(1);

  // One of these is dealt to the stopped worker, and must reach another when that dies.
  const asked = [ask(gateway.url), ask(gateway.url)];
  expect((await Promise.race(asked)).version).toBe(release(1).version);
  process.kill(second, "SIGKILL");
  expect(await Promise.all(asked)).toMatchObject([{ body: BLOG_ANSWER }, { body: BLOG_ANSWER }]);

  await gateway.waitForLog("Serving version", 2);
  await workerNumber(gateway, 4);
  await expectAllServe(gateway, release(2));
});

it("drains every worker on Ctrl-C, and exits 0", async () => {
  const { users, release } = await startBlog();
  const cwd = scratchFolder();
  replaceFile(join(cwd, "supergraph.json"), release(1));
  const env = { ...process.env, GRAPHWELD_WORKERS: "2" };
  const gateway = startGroup(process.execPath, [bin, "serve", "--port", "0"], { cwd, env });
  await gateway.waitFor((output) => output.includes("Serving version"));
  const [url, port] = gateway.output().match(/http:[^"]+:(\d+)\/graphql/);

  const taken = await graphweldJson(["serve", "--port", port, "--workers", "2"], { cwd });
  expect(taken).toMatchObject({ status: 2, diagnostics: [{ code: "LISTEN_FAILED" }] });

  gateway.signalGroup("SIGHUP");
  await gateway.waitFor((output) => output.includes("Reading the artifact again"));
  const resume = users.hold();
  const inFlight = [1, 2, 3, 4].map(async () => (await postGraphql(url, { query: BLOG_QUERY })).json());
  await expect.poll(() => users.received).toHaveLength(4);
  gateway.signalGroup("SIGINT");
  await expect.poll(async () => (await send(new URL("/health/ready", url))).body.status).toBe("draining");
  resume();
  expect(await Promise.all(inFlight)).toEqual(Array(4).fill(BLOG_ANSWER));
  expect(await gateway.ended).toBe(0);
  expect(gateway.output()).not.toMatch(/WORKER_ENDED|SHUTDOWN_GRACE_EXCEEDED/);
});

it("serves on through shutdown.delay, and cuts off a worker's requests on a second signal", async () => {
  const { users, release } = await startBlog();
  const gateway = await startGateway({ artifact: release(1), config: { workers: 2, shutdown: { delay: "10m" } } });
  gateway.child.kill("SIGTERM");
  await expect.poll(async () => (await gateway.readiness()).status).toBe("draining");
  await expectAllServe(gateway, release(1));
  users.hold();
  const cut = expect(ask(gateway.url)).rejects.toThrow("socket hang up");
  await expect.poll(() => users.received).toHaveLength(5);
  // A signal that follows the first too closely counts as its echo.
  const signalling = setInterval(() => gateway.child.kill("SIGTERM"), 100);
  await cut.finally(() => clearInterval(signalling));
  expect(await gateway.exited).toBe(0);
  expect(gateway.logs("SHUTDOWN_GRACE_EXCEEDED")).toHaveLength(1);
});
