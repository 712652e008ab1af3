import assert from "node:assert/strict";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { bin } from "../measure.js";
import { post } from "./client.js";
import { startPinned, stop } from "./processes.js";

const peer = (file) => fileURLToPath(new URL(`peers/${file}`, import.meta.url));
const peers = {
  apollo: [peer("apollo.js")],
  hive: [peer("hive.js")],
  "hive-native": [peer("hive.js"), "native"],
};

export const gatewayNames = ["graphweld", ...Object.keys(peers)];

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return String(port);
}

function startGraphweld({ cores, folder, command }, { artifact, port, config = {} }) {
  // Naming a config keeps out any gateway.yaml in the working directory.
  const configFile = join(folder, `gateway-${port}.yaml`);
  writeFileSync(configFile, JSON.stringify(config));
  const env = { GRAPHWELD_ARTIFACT: artifact, GRAPHWELD_PORT: port, GRAPHWELD_CONFIG: configFile };
  return startPinned(cores.gateway, command ? ["sh", "-c", `exec ${command}`] : [process.execPath, bin, "serve"], {
    env,
  });
}

function startPeer({ cores }, name, { artifact, port }) {
  const [script, ...flags] = peers[name];
  // Under load, Hive warns about the number of its abort listeners again and again.
  return startPinned(cores.gateway, [process.execPath, "--no-warnings", script, artifact, port, ...flags]);
}

/** Starts a gateway on its core, and waits until it answers. `config` is Graphweld's gateway.yaml. */
export async function startGateway(bench, name, { artifact = bench.artifact, config } = {}) {
  const port = await freePort();
  const settings = { artifact, port, config };
  const child = name in peers ? startPeer(bench, name, settings) : startGraphweld(bench, settings);
  const url = `http://127.0.0.1:${port}/graphql`;
  const deadline = performance.now() + 120_000;
  while ((await post(url, { query: "{ __typename }" }).catch(() => undefined))?.status !== 200) {
    assert(child.exitCode === null && child.signalCode === null, `${name} ended before it answered.`);
    assert(performance.now() < deadline, `${name} did not answer at ${url} within two minutes.`);
    await sleep(100);
  }
  return { name, url, pid: child.pid, stop: () => stop(child) };
}
