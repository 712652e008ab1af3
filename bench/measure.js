import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const bin = fileURLToPath(new URL("../bin/graphweld.js", import.meta.url));

/** Runs the built command as a process of its own, and gives its JSON report. */
export function graphweld(args, cwd, variables = {}) {
  const env = { ...process.env, ...variables };
  const options = {
    cwd,
    env,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    timeout: 600_000,
    stdio: ["ignore", "pipe", "inherit"],
  };
  const { error, stdout } = spawnSync(process.execPath, [bin, ...args, "--format", "json"], options);
  if (error) throw error;
  return JSON.parse(stdout);
}

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Times each case `runs` times, in turns so that a slow spell falls on all alike. Prints and gives median seconds. */
export async function timeInTurns(cases, runs) {
  const samples = Object.entries(cases).map(([name, run]) => ({ name, run, seconds: [] }));
  for (let round = 0; round < runs; round++) {
    for (const { run, seconds } of samples) {
      const start = performance.now();
      await run();
      seconds.push((performance.now() - start) / 1000);
    }
  }
  for (const { name, seconds } of samples) {
    const range = `${Math.min(...seconds).toFixed(2)} to ${Math.max(...seconds).toFixed(2)}`;
    console.log(`  ${name.padEnd(20)} ${median(seconds).toFixed(2)} s (${range})`);
  }
  return Object.fromEntries(samples.map(({ name, seconds }) => [name, median(seconds)]));
}
