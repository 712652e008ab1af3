import assert from "node:assert/strict";
import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { median } from "../measure.js";
import { checkAnswer } from "./answers.js";
import { post } from "./client.js";
import { queries } from "./graph/queries.js";
import { residentMegabytes, startPinned, watchCore } from "./processes.js";

const script = fileURLToPath(new URL("load.lua", import.meta.url));

/** Runs wrk, and checks every distinct response that it got. */
async function runWrk(bench, { gateway, query, connections, headers = {} }, seconds) {
  const responses = mkdtempSync(join(bench.folder, "responses-"));
  const bodyFile = `${responses}.json`;
  writeFileSync(bodyFile, JSON.stringify(queries[query]));
  const flags = ["-t1", `-c${connections}`, `-d${seconds}s`, "--timeout=60s", `--script=${script}`];
  for (const [name, value] of Object.entries(headers)) flags.push("--header", `${name}: ${value}`);
  const wrk = startPinned(bench.cores.load, ["wrk", ...flags, gateway.url, "--", bodyFile, responses], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  const [output, [status]] = await Promise.all([text(wrk.stdout), once(wrk, "exit")]);
  assert.equal(status, 0, `wrk failed against ${gateway.name}.\n${output}`);

  const result = JSON.parse(output.trim().split("\n").at(-1));
  for (const file of readdirSync(responses)) {
    const response = { status: Number.parseInt(file, 10), body: readFileSync(join(responses, file), "utf8") };
    checkAnswer(bench, gateway, query, response);
  }
  assert.equal(result.socketErrors, 0, `${result.socketErrors} requests to ${gateway.name} broke or timed out.`);
  assert.equal(result.unchecked, 0, `${gateway.name} wrote its answer in too many ways to check them all.`);
  return result;
}

/** Sends one request on its own, and counts the subgraph requests that it causes. */
async function sendAlone(bench, { gateway, query, headers }) {
  const before = await bench.subgraphs.requests();
  const response = await post(gateway.url, queries[query], headers);
  checkAnswer(bench, gateway, query, response);
  return { bytes: Buffer.byteLength(response.body), subgraphRequests: (await bench.subgraphs.requests()) - before };
}

async function measure(bench, subject) {
  const { gateway, subgraphRequests } = subject;
  const before = await bench.subgraphs.requests();
  const [gatewayCore, loadCore] = [watchCore(bench.cores.gateway), watchCore(bench.cores.load)];
  let megabytes = 0;
  const sampler = setInterval(() => {
    megabytes = Math.max(megabytes, residentMegabytes(gateway.pid));
  }, 100);
  const { requests, seconds, p99 } = await runWrk(bench, subject, bench.duration).finally(() => clearInterval(sampler));
  const busy = { gatewayCore: gatewayCore(), loadCore: loadCore() };
  assert(requests > 0, `${gateway.name} finished no request in ${bench.duration} s. Raise --duration.`);

  const underLoad = ((await bench.subgraphs.settledRequests()) - before) / requests;
  assert(
    underLoad >= subgraphRequests * 0.9,
    `${gateway.name} shares results between clients: a request makes ${subgraphRequests} subgraph requests alone, and ${underLoad.toFixed(1)} under load.`,
  );
  return { requests, perSecond: requests / seconds, p99, megabytes, ...busy };
}

/** Warms up each `{ gateway, query, connections, headers }`, then loads them in turns. Gives each back with the medians of its runs. */
export async function loadInTurns(bench, cases) {
  const subjects = [];
  for (const each of cases) {
    subjects.push({ ...each, ...(await sendAlone(bench, each)), runs: [] });
    await runWrk(bench, each, bench.warmup);
    await bench.subgraphs.settledRequests();
  }
  for (let round = 0; round < bench.runs; round++) {
    for (const subject of subjects) subject.runs.push(await measure(bench, subject));
  }
  return subjects.map((subject) => {
    const medians = Object.keys(subject.runs[0]).map((key) => [key, median(subject.runs.map((run) => run[key]))]);
    return { ...subject, ...Object.fromEntries(medians) };
  });
}
