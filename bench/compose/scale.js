import assert from "node:assert/strict";
import { join } from "node:path";
import { generateGraph } from "./generate.js";
import { Samples, script, timeCompose, timeNode } from "./processes.js";

/** Linear growth keeps the time for each subgraph level. The margin is for noise. */
const MAX_RISE = 1.25;

/** `sizes` are counts of subgraphs, in rising order. */
export function measureScale(folder, sizes, runs) {
  const samples = new Samples();
  for (const size of sizes) generateGraph(join(folder, String(size)), size);
  for (let round = 0; round < runs; round++) {
    for (const size of sizes) {
      const cwd = join(folder, String(size));
      const whole = timeCompose(["--no-cache"], cwd);
      const own = JSON.parse(timeNode([script("own-share.js")], cwd).stdout);
      assert.equal(own.digest, JSON.parse(whole.written).digest);
      samples.add(`${size} subgraphs, the whole`, whole);
      samples.add(`${size} subgraphs, our share`, own);
    }
  }
  samples.print();
  const each = (size) => samples.median(`${size} subgraphs, our share`) / size;
  const largest = sizes.at(-1);
  return sizes.slice(0, -1).map((size) => ({
    name: `our time for each subgraph, at ${largest} / at ${size}`,
    ratio: each(largest) / each(size),
    atMost: MAX_RISE,
  }));
}
