import { setTimeout as sleep } from "node:timers/promises";
import { median } from "../../measure.js";
import { checkAnswer } from "../answers.js";
import { post } from "../client.js";
import { queries } from "../graph/queries.js";
import { residentMegabytes } from "../processes.js";
import { printTable } from "../table.js";
import { askTypename, composeFolder, offlineConfig, reload, serveVersions, versionsOf } from "../versions.js";

const RELOADS = 200;
/** Memory rises and falls over several reloads, so one reading would depend on where in that cycle it falls. */
const WINDOW = 10;

/** Only the benchmark's own graph has subgraphs that run, so only it can answer real queries in between. */
async function serveGraph(bench) {
  const graph = bench["reloads-graph"];
  const versionAt = versionsOf(bench, graph ? composeFolder(bench, graph) : bench.artifact);
  const gateway = await serveVersions(bench, versionAt, graph ? offlineConfig(bench, versionAt(0)) : {});
  return { gateway, names: graph ? [] : ["heavy", "light"] };
}

export async function reloads(bench) {
  const { gateway, names } = await serveGraph(bench);
  const readings = [];
  while (readings.length < RELOADS + WINDOW / 2) {
    await reload(gateway.stage(), () => sleep(10).then(() => askTypename(gateway)));
    for (const name of names) checkAnswer(bench, gateway, name, await post(gateway.url, queries[name]));
    readings.push(residentMegabytes(gateway.pid));
  }
  await gateway.checkSchema();
  await gateway.stop();

  const around = (count) => readings.slice(count - WINDOW / 2, count + WINDOW / 2);
  printTable(
    `Graphweld's memory, over the ${WINDOW} reloads around each count`,
    [10, 50, 100, 150, RELOADS].map((count) => ({
      reloads: count,
      RSS: `${Math.round(median(around(count)))} MB`,
      range: `${Math.round(Math.min(...around(count)))} to ${Math.round(Math.max(...around(count)))}`,
    })),
  );
  const ratio = median(around(RELOADS)) / median(around(10));
  return [{ name: `reloads: memory after ${RELOADS} / after 10`, ratio, atMost: 1.2 }];
}
