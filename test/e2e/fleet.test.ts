import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, it } from "vitest";
import { BLOG_ANSWER, BLOG_QUERY, startBlog } from "../support/blog.js";
import { graphweldJson } from "../support/cli.js";
import { scratchFolder } from "../support/folder.js";
import { replaceFile, startGateway } from "../support/gateway.js";
import { requireNginx, startNginx } from "../support/nginx.js";

const POLL_INTERVAL = "500ms";

/** A client for each gateway that sends one request after another, until it is told to stop. */
function steadyLoad() {
  const faults = [];
  const stops = new Map();
  const answers = new Map();
  async function run(gateway, signal) {
    while (!signal.aborted) {
      try {
        const response = await gateway.post({ query: BLOG_QUERY });
        expect([response.status, await response.json()]).toEqual([200, BLOG_ANSWER]);
        answers.get(gateway).push(response.headers.get("x-supergraph-version"));
      } catch (error) {
        faults.push(error);
      }
      await sleep(25);
    }
  }
  return {
    faults,
    /** The versions that have answered, in order, each run of one as one entry. */
    versionsOf: (gateway) => answers.get(gateway).filter((version, index, all) => version !== all[index - 1]),
    start(gateway) {
      const stop = new AbortController();
      answers.set(gateway, []);
      const running = run(gateway, stop.signal);
      stops.set(gateway, () => {
        stop.abort();
        return running;
      });
      return gateway;
    },
    stop: (gateway) => stops.get(gateway)(),
  };
}

it("keeps three gateways on one version, and answering, through releases, forgeries and an outage", {
  timeout: 240_000,
}, async ({ skip, onTestFinished }) => {
  requireNginx(skip);
  const { release } = await startBlog();
  const [one, two, three, forged] = [1, 2, 3, 4].map((number) => release(number));
  const cwd = scratchFolder();
  const channelFile = join(cwd, "store/channels/production.json");
  async function run(...args) {
    const ran = await graphweldJson([...args, "--store", "store", "--key", "release.key"], { cwd });
    expect(ran).toMatchObject({ status: 0 });
  }
  function publish(artifact, channel) {
    replaceFile(join(cwd, "supergraph.json"), artifact);
    // Each release of the blog removes a field of the one before.
    return run("publish", "--channel", channel, "--force");
  }
  const promote = () => run("promote", "--from", "staging", "--to", "production", "--force");

  await graphweldJson(["keygen", "--out", "release"], { cwd });
  await publish(one, "production");
  const nginx = await startNginx(cwd);
  const homes = [scratchFolder(), scratchFolder(), scratchFolder()];
  const load = steadyLoad();
  // Each gateway has a query of its own, so that nginx's log tells their polls apart.
  async function launch(index) {
    const artifact = `${nginx.url}/store?gateway=${index}`;
    const args = ["--artifact", artifact, "--public-key", join(cwd, "release.pub"), "--poll-interval", POLL_INTERVAL];
    const gateway = load.start(await startGateway({ args, env: { HOME: homes[index], XDG_CACHE_HOME: "" } }));
    onTestFinished(() => load.stop(gateway));
    return gateway;
  }
  const fleet = await Promise.all([0, 1, 2].map(launch));
  const all = (step) => Promise.all(fleet.map(step));
  const allAnswerWith = ({ version }) =>
    all((gateway) => expect.poll(() => load.versionsOf(gateway).at(-1)).toBe(version));

  /** Intervals are counted in polls, because the time that a version takes to load depends on the machine. */
  async function goodStep(step, artifact) {
    const start = nginx.requests().length;
    await step();
    const end = nginx.requests().length;
    await allAnswerWith(artifact);
    const requests = nginx.requests();
    await all(async (gateway, index) => {
      const download = requests.lastIndexOf(`200 /store/artifacts/${artifact.version}.json?gateway=${index}`);
      const polls = requests.slice(end, download).filter((line) => line.endsWith(`production.json?gateway=${index}`));
      expect(download).toBeGreaterThanOrEqual(start);
      expect(polls.length).toBeLessThanOrEqual(2);
      expect((await gateway.readiness()).version).toBe(artifact.version);
    });
  }
  await allAnswerWith(one);

  await publish(two, "staging");
  await goodStep(promote, two);
  const oldChannel = readFileSync(channelFile, "utf8");
  await goodStep(() => run("rollback", "--channel", "production"), one);

  const newestChannel = readFileSync(channelFile, "utf8");
  replaceFile(channelFile, oldChannel);
  await all((gateway) => gateway.waitForLog("CHANNEL_REWOUND"));
  replaceFile(channelFile, newestChannel);

  await nginx.stop();
  await all((gateway) => gateway.waitForLog("ARTIFACT_UNREACHABLE"));
  await load.stop(fleet[0]);
  const [killed] = fleet;
  killed.child.kill("SIGKILL");
  await killed.exited;
  fleet[0] = await launch(0);
  await allAnswerWith(one);

  // The store is changed while it is down, so that no gateway sees the release before its artifact is swapped.
  await publish(three, "production");
  const stored = join(cwd, `store/artifacts/${three.version}.json`);
  const genuine = readFileSync(stored, "utf8");
  replaceFile(stored, forged);
  await nginx.start();
  await all((gateway) => gateway.waitForLog("SIGNATURE_INVALID"));
  replaceFile(stored, genuine.replaceAll("release3", "release4"));
  await all((gateway) => gateway.waitForLog("ARTIFACT_DIGEST_MISMATCH"));
  await goodStep(() => publish(three, "production"), three);

  await all(load.stop);
  expect(load.faults).toEqual([]);
  const versions = (...artifacts) => artifacts.map(({ version }) => version);
  expect([killed, ...fleet].map(load.versionsOf)).toEqual([
    versions(one, two, one),
    versions(one, three),
    versions(one, two, one, three),
    versions(one, two, one, three),
  ]);
});
