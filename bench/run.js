import { readdirSync } from "node:fs";
import { availableParallelism, cpus, loadavg } from "node:os";
import { parseArgs } from "node:util";
import { refuse, wholeNumber } from "./options.js";

const folder = new URL("benchmarks/", import.meta.url);
const names = readdirSync(folder).map((file) => file.replace(/\.js$/, ""));
const args = process.argv.slice(2);
const name = args[0] === undefined || args[0].startsWith("-") ? "gateway" : args.shift();
if (!names.includes(name))
  refuse(`There is no benchmark "${name}". Usage: npm run bench -- [${names.join("|")}] [flags]`);

// A benchmark exports its `flags`, each with its default. Its default export prints its figures, and returns its
// targets as { name, ratio } with `atMost` or `atLeast`.
const { default: benchmark, flags } = await import(new URL(`${name}.js`, folder));

function readFlags(defaults) {
  const options = Object.fromEntries(Object.keys(defaults).map((flag) => [flag, { type: "string" }]));
  try {
    return { ...defaults, ...parseArgs({ args, options }).values };
  } catch (error) {
    const known = Object.keys(defaults).map((flag) => `--${flag}`);
    return refuse(`${error.message}\nThe ${name} benchmark takes ${known.join(", ")}. See docs/performance.md.`);
  }
}

const values = readFlags({ graph: "../shared/graphs/large", ...flags });
const runs = wholeNumber(values, "runs");

process.env.APOLLO_TELEMETRY_DISABLED = "1";
const machine = `${availableParallelism()} cores (${cpus()[0]?.model}), load ${loadavg()[0].toFixed(2)}`;
console.log(`Node.js ${process.version}, ${machine}, median of ${runs}`);

const targets = await benchmark({ ...values, runs });
console.log();
for (const { name, ratio, atMost, atLeast } of targets) {
  const met = atLeast === undefined ? ratio <= atMost : ratio >= atLeast;
  const target = atLeast === undefined ? `at most ${atMost}×` : `at least ${atLeast}×`;
  console.log(`${name}: ${ratio.toPrecision(3)}×, target ${target}: ${met ? "met" : "MISSED"}`);
  if (!met) process.exitCode = 1;
}
