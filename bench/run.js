import { readdirSync } from "node:fs";
import { availableParallelism, cpus, loadavg } from "node:os";
import { parseArgs } from "node:util";

const folder = new URL("benchmarks/", import.meta.url);
const names = readdirSync(folder).map((file) => file.replace(/\.js$/, ""));
const usage = `Usage: npm run bench -- ${names.join("|")} [--runs N] [--graph FOLDER]`;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: "string", default: "5" }, graph: { type: "string", default: "../shared/graphs/large" } },
});
const runs = Number(values.runs);
if (positionals.length !== 1 || !names.includes(positionals[0]) || !Number.isInteger(runs) || runs < 1) {
  console.error(usage);
  process.exit(2);
}

process.env.APOLLO_TELEMETRY_DISABLED = "1";
const machine = `${availableParallelism()} cores (${cpus()[0]?.model}), load ${loadavg()[0].toFixed(2)}`;
console.log(`Node.js ${process.version}, ${machine}, median of ${runs}`);

// A benchmark's default export prints its figures, and returns its targets as { name, ratio, atMost }.
const { default: benchmark } = await import(new URL(`${positionals[0]}.js`, folder));
for (const { name, ratio, atMost } of await benchmark({ runs, graph: values.graph })) {
  console.log(`${name}: ${ratio.toFixed(2)}×, target at most ${atMost}×: ${ratio <= atMost ? "met" : "MISSED"}`);
  if (!(ratio <= atMost)) process.exitCode = 1;
}
