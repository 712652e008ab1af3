import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { bin, median } from "../measure.js";

export const script = (path) => fileURLToPath(new URL(path, import.meta.url));

/** Runs Node.js to its end, which must be a success. */
export function timeNode(args, cwd) {
  const options = {
    cwd,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    timeout: 600_000,
    stdio: ["ignore", "pipe", "pipe", "pipe"],
  };
  const start = performance.now();
  const { error, status, stdout, stderr, output } = spawnSync(process.execPath, args, options);
  const seconds = (performance.now() - start) / 1000;
  if (error) throw error;
  assert.equal(status, 0, `node ${args.join(" ")} failed:\n${(stderr + stdout).slice(0, 2000)}`);
  return { seconds, stdout, megabytes: output[3] ? Number(output[3]) / 1024 : undefined };
}

/** Also gives the peak memory, and the file that the process must write. */
function timeWriter(args, cwd, file) {
  rmSync(join(cwd, file), { force: true });
  const ran = timeNode(["--require", script("peak-memory.cjs"), ...args], cwd);
  return { ...ran, written: readFileSync(join(cwd, file), "utf8") };
}

export function timePeer(name, cwd) {
  const ran = timeWriter([script(`peers/${name}.js`)], cwd, `${name}.out`);
  assert.match(ran.written, /enum join__Graph/, `${name} wrote no supergraph.`);
  return ran;
}

export function timeCompose(flags, cwd) {
  return timeWriter([bin, "compose", "--format", "json", ...flags], cwd, "supergraph.json");
}

/** Keeps the samples of each case, and prints their medians. */
export class Samples {
  #byCase = new Map();

  add(name, { seconds, megabytes }) {
    this.#byCase.set(name, [...(this.#byCase.get(name) ?? []), { seconds, megabytes }]);
  }

  median(name, figure = "seconds") {
    return median(this.#byCase.get(name).map((sample) => sample[figure]));
  }

  print() {
    for (const [name, samples] of this.#byCase) {
      const all = samples.map(({ seconds }) => seconds);
      const range = `${Math.min(...all).toFixed(3)} to ${Math.max(...all).toFixed(3)}`;
      const memory = samples[0].megabytes ? `, ${this.median(name, "megabytes").toFixed(0)} MB` : "";
      console.log(`  ${name.padEnd(28)} ${this.median(name).toFixed(3)} s (${range})${memory}`);
    }
  }
}
