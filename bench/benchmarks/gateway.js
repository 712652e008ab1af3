import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gatewayNames } from "../gateway/gateways.js";
import { chooseCores, pinSelf, stopAll } from "../gateway/processes.js";
import { installPeers } from "../install-peers.js";
import { refuse, requireGraph, someOf, wholeNumber } from "../options.js";

export const flags = {
  runs: "3",
  duration: "5",
  warmup: "8",
  subscriptions: "2000",
  parts: undefined,
  gateways: undefined,
  command: undefined,
  "reloads-graph": undefined,
};

function requireTools() {
  if (process.platform !== "linux") refuse("The gateway benchmark needs Linux, for taskset and /proc.");
  for (const [tool, debianPackage] of Object.entries({ wrk: "wrk", taskset: "util-linux" })) {
    if (!spawnSync(tool, ["--version"]).error) continue;
    refuse(
      `The gateway benchmark needs ${tool}, which is not on the PATH. On Debian: apt-get install ${debianPackage}`,
    );
  }
}

export default async function (values) {
  const gateways = someOf(values, "gateways", gatewayNames);
  const times = { duration: wholeNumber(values, "duration"), warmup: wholeNumber(values, "warmup") };
  requireTools();
  const cores = chooseCores();
  if (cores.load === undefined) refuse("The gateway benchmark needs two cores: one for the gateway, one for the load.");
  const { parts } = await import("../gateway/parts/index.js");
  const { setUpGraph } = await import("../gateway/setup.js");
  const chosen = someOf(values, "parts", Object.keys(parts));
  const compares = chosen.some((name) => name === "heavy" || name === "light");
  if (compares && gateways.some((name) => name !== "graphweld")) installPeers();
  if (chosen.includes("pause")) requireGraph(values.graph);
  if (values["reloads-graph"]) requireGraph(values["reloads-graph"], "reloads-graph");

  const folder = mkdtempSync(join(tmpdir(), "graphweld-bench-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(2));
  try {
    const bench = { ...values, ...times, gateways, cores, folder, ...(await setUpGraph(folder, cores.load)) };
    pinSelf(cores.load);
    const targets = [];
    for (const name of chosen) targets.push(...(await parts[name](bench)));
    return targets.filter(({ ratio }) => ratio !== undefined);
  } finally {
    await stopAll();
  }
}
