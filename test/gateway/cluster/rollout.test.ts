// The instant of a switch is too short to hit from outside, so these workers are stand-ins that answer on cue.
import { setImmediate as nextTurn } from "node:timers/promises";
import { expect, it } from "vitest";
import { refuse } from "../../../src/diagnostics/problem.js";
import { Rollout } from "../../../src/gateway/cluster/rollout.js";

function standIn() {
  const worker = {
    serving: undefined,
    prepared: undefined,
    verdict: { ok: true, diagnostics: [] },
    holding: Promise.resolve(),
    started: Promise.resolve(true),
    ended: new Promise(() => undefined),
    within: (_limit, work) => work,
    call: async (method) => (method === "hold" ? worker.holding : undefined),
    async prepare({ version }) {
      worker.prepared = version;
      return worker.verdict;
    },
    async switch() {
      worker.serving = worker.prepared;
    },
  };
  return worker;
}

async function onVersionOne() {
  const rollout = new Rollout(1000);
  const workers = [standIn(), standIn()];
  for (const worker of workers) await rollout.admit(worker);
  const first = { version: "1" };
  await rollout.prepare(first);
  await rollout.update("", first);
  return { rollout, workers, versions: () => workers.map(({ serving }) => serving) };
}

it("lets no worker serve the new version, old or new, until every worker holds", async () => {
  const { rollout, workers, versions } = await onVersionOne();
  let hold: () => void;
  workers[1].holding = new Promise((resolve) => {
    hold = resolve;
  });
  const next = { version: "2" };
  await rollout.prepare(next);
  const updating = rollout.update("", next);
  await nextTurn();
  const newcomer = standIn();
  const admitted = rollout.admit(newcomer);
  expect(await Promise.race([admitted, nextTurn("waiting")])).toBe("waiting");
  expect(versions()).toEqual(["1", "1"]);

  hold();
  await updating;
  expect(await admitted).toBe(true);
  expect([...versions(), newcomer.serving]).toEqual(["2", "2", "2"]);
});

it("switches none when one refuses", async () => {
  const { rollout, workers, versions } = await onVersionOne();
  workers[1].verdict = refuse("SUPERGRAPH_INVALID", "It is too large.");
  const next = { version: "2" };
  expect(await rollout.prepare(next)).toBe(workers[1].verdict);
  await expect(rollout.update("", next)).rejects.toThrow("It is too large.");
  expect(versions()).toEqual(["1", "1"]);
});
