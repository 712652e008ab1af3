import { startGateway } from "../gateways.js";
import { loadInTurns } from "../load.js";
import { loadColumns, printTable } from "../table.js";

/** Enough to keep the core busy. With 50, the large requests left unfinished at the end would be a big share of a run. */
const connections = 4;

export async function size(bench) {
  const gateway = await startGateway(bench, "graphweld");
  const cases = ["heavy", "tenfold"].map((query) => ({ gateway, query, connections }));
  const [small, large] = await loadInTurns(bench, cases);
  await gateway.stop();
  printTable(
    `Graphweld with a response ${(large.bytes / small.bytes).toFixed(1)}× as large, ${connections} connections`,
    [small, large].map((result) => ({
      bytes: result.bytes,
      "time per request": `${(1000 / result.perSecond).toFixed(2)} ms`,
      ...loadColumns(result),
    })),
  );
  return [{ name: "size: time at 10× / time at 1×", ratio: small.perSecond / large.perSecond, atMost: 12 }];
}
