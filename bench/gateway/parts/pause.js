import assert from "node:assert/strict";
import { median } from "../../measure.js";
import { printTable } from "../table.js";
import { askTypename, composeFolder, offlineConfig, reload, serveVersions, versionsOf } from "../versions.js";

/** The old version is released after the switch, which may pause serving too. */
const AFTERMATH_MS = 1000;

async function repeatFor(milliseconds, ask) {
  for (const end = performance.now() + milliseconds; performance.now() < end; ) await ask();
}

/** Gives `work` a function that asks the gateway once, and gives the longest time between two answers. */
async function longestPause(gateway, work) {
  let [longest, last] = [0, performance.now()];
  await work(async () => {
    const version = await askTypename(gateway);
    const now = performance.now();
    [longest, last] = [Math.max(longest, now - last), now];
    return version;
  });
  return longest;
}

async function measure(bench, versionAt, engine) {
  const gateway = await serveVersions(bench, versionAt, { engine, ...offlineConfig(bench, versionAt(0)) });
  await repeatFor(2000, () => askTypename(gateway));
  const atRest = await longestPause(gateway, (ask) => repeatFor(1000, ask));
  const [pauses, seconds] = [[], []];
  for (let run = 0; run < bench.runs; run++) {
    const staged = gateway.stage();
    const pause = await longestPause(gateway, async (ask) => {
      const start = performance.now();
      await reload(staged, ask);
      seconds.push((performance.now() - start) / 1000);
      await repeatFor(AFTERMATH_MS, ask);
    });
    pauses.push(pause);
  }
  await gateway.checkSchema();
  await gateway.stop();
  return { engine, atRest, pauses, longest: Math.max(...pauses), seconds: median(seconds) };
}

export async function pause(bench) {
  const versionAt = versionsOf(bench, composeFolder(bench, bench.graph));
  const before = await bench.subgraphs.requests();
  const compiled = await measure(bench, versionAt, "compiled");
  const apollo = await measure(bench, versionAt, "apollo");
  assert.equal(await bench.subgraphs.requests(), before, "The gateway sent a subgraph request, and needed none.");
  printTable(
    `Serving while a graph of ${versionAt(0).subgraphs.length} subgraphs reloads`,
    [compiled, apollo].map(({ engine, atRest, pauses, longest, seconds }) => ({
      engine,
      "longest pause": `${longest.toFixed(1)} ms`,
      "in each reload": pauses.map(Math.round).join(", "),
      "with no reload": `${atRest.toFixed(1)} ms`,
      "time to go live": `${seconds.toFixed(1)} s`,
    })),
  );
  return [
    { name: "pause: compiled engine's / apollo engine's", ratio: compiled.longest / apollo.longest, atMost: 0.1 },
  ];
}
