import assert from "node:assert/strict";
import { chmodSync, cpSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { faultyEdits, localEdits, wideEdits } from "../compose/edits.js";
import { Samples, timeCompose, timeNode, timePeer } from "../compose/processes.js";
import { measureScale } from "../compose/scale.js";
import { startWatch } from "../compose/watch.js";
import { installPeers } from "../install-peers.js";
import { bin } from "../measure.js";
import { refuse, requireGraph, someOf } from "../options.js";

export const flags = { runs: "3", parts: undefined, sizes: "50,250,500" };

const GRAPH_PARTS = ["cold", "cached", "watch"];

/** A start takes so little time that it needs more samples. */
const STARTS_PER_RUN = 10;

function copyGraph(graph, cwd) {
  cpSync(graph, cwd, { recursive: true, dereference: true });
  for (const path of ["", ...readdirSync(cwd, { recursive: true })]) chmodSync(join(cwd, path), 0o700);
}

function assertSame(ran, full, name) {
  assert(ran.written === full.written && ran.stdout === full.stdout, `${name}: the result differs from --no-cache.`);
}

function graphTargets(samples, parts) {
  const target = (name, peer, atMost, figure = "seconds") => ({
    name: `${name} / ${peer}${figure === "seconds" ? "" : ", memory"}`,
    ratio: samples.median(name, figure) / samples.median(peer, figure),
    atMost,
  });
  const watched = (edits, peer, atMost) => Object.keys(edits).map((name) => target(`watch, ${name}`, peer, atMost));
  const byPart = {
    cold: () => [target("nothing cached", "apollo", 0.9), target("nothing cached", "apollo", 1.5, "megabytes")],
    cached: () => [target("nothing changed", "guild", 0.1)],
    watch: () => [
      ...watched(wideEdits, "apollo", 0.6),
      ...watched(localEdits, "guild", 0.5),
      ...watched(faultyEdits, "guild", 0.1),
    ],
  };
  return parts.flatMap((part) => byPart[part]());
}

async function measureGraph(graph, folder, parts, runs) {
  const [cwd, edited] = [join(folder, "graph"), join(folder, "edited")];
  for (const copy of [cwd, edited]) copyGraph(graph, copy);
  const samples = new Samples();
  const hasOneShot = parts.includes("cold") || parts.includes("cached");
  const full = hasOneShot ? timeCompose(["--no-cache"], cwd) : undefined;
  const watch = parts.includes("watch") ? await startWatch(edited, join(folder, "watch-cache")) : undefined;
  try {
    for (let round = 0; round < runs; round++) {
      for (const peer of ["apollo", "guild"]) samples.add(peer, timePeer(peer, cwd));
      for (const name of hasOneShot ? ["nothing cached", "nothing changed"] : []) {
        const ran = timeCompose(["--cache-dir", join(folder, `cache-${round}`)], cwd);
        assertSame(ran, full, name);
        samples.add(name, ran);
      }
      await watch?.round(samples);
    }
  } finally {
    watch?.stop();
  }
  samples.print();
  return graphTargets(samples, parts);
}

function measureHelp(runs) {
  const samples = new Samples();
  for (let round = 0; round < runs * STARTS_PER_RUN; round++) {
    samples.add("node -e 0", timeNode(["-e", "0"]));
    const help = timeNode([bin, "--help"]);
    assert.match(help.stdout, /^Usage: graphweld/);
    samples.add("--help", help);
  }
  samples.print();
  return [{ name: "--help / node -e 0", ratio: samples.median("--help") / samples.median("node -e 0"), atMost: 3 }];
}

function sizesOf({ sizes }) {
  if (!/^[1-9]\d*(,[1-9]\d*)+$/.test(sizes)) refuse(`--sizes takes two or more counts, as in 50,500, not "${sizes}".`);
  return sizes
    .split(",")
    .map(Number)
    .sort((a, b) => a - b);
}

export default async function (values) {
  const { graph, runs } = values;
  const parts = someOf(values, "parts", [...GRAPH_PARTS, "help", "scale"]);
  const sizes = sizesOf(values);
  const onGraph = parts.filter((part) => GRAPH_PARTS.includes(part));
  if (onGraph.length > 0) {
    requireGraph(graph);
    installPeers();
  }
  const folder = mkdtempSync(join(tmpdir(), "graphweld-bench-"));
  try {
    return [
      ...(onGraph.length > 0 ? await measureGraph(graph, folder, onGraph, runs) : []),
      ...(parts.includes("help") ? measureHelp(runs) : []),
      ...(parts.includes("scale") ? measureScale(folder, sizes, runs) : []),
    ];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
