import { startGateway } from "../gateways.js";
import { loadInTurns } from "../load.js";
import { loadColumns, printTable } from "../table.js";

const connections = 50;

/** Loads a fresh process of each gateway. A target that needs a gateway which is left out has the ratio undefined. */
async function compare(bench, query) {
  const cases = [];
  for (const name of bench.gateways) cases.push({ gateway: await startGateway(bench, name), query, connections });
  const results = await loadInTurns(bench, cases);
  await Promise.all(cases.map(({ gateway }) => gateway.stop()));
  printTable(
    `The ${query} query: ${results[0].bytes} bytes, ${connections} connections`,
    results.map((result) => ({ gateway: result.gateway.name, ...loadColumns(result) })),
  );

  const [ours, apollo] = ["graphweld", "apollo"].map((name) => results.find(({ gateway }) => gateway.name === name));
  const peers = results.filter((result) => result !== ours);
  return {
    toApollo: (key) => ours && apollo && ours[key] / apollo[key],
    toBest: (key, best) => ours && peers[0] && ours[key] / best(...peers.map((peer) => peer[key])),
  };
}

export async function heavy(bench) {
  const { toApollo, toBest } = await compare(bench, "heavy");
  return [
    { name: "heavy: throughput / best peer's", ratio: toBest("perSecond", Math.max), atLeast: 4 },
    { name: "heavy: p99 / best peer's", ratio: toBest("p99", Math.min), atMost: 1 },
    { name: "heavy: subgraph requests / Apollo's", ratio: toApollo("subgraphRequests"), atMost: 0.5 },
    { name: "heavy: memory / Apollo's", ratio: toApollo("megabytes"), atMost: 1 },
  ];
}

export async function light(bench) {
  const { toApollo, toBest } = await compare(bench, "light");
  return [
    { name: "light: throughput / best peer's", ratio: toBest("perSecond", Math.max), atLeast: 5 },
    { name: "light: memory / Apollo's", ratio: toApollo("megabytes"), atMost: 1 },
  ];
}
