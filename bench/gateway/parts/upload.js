import assert from "node:assert/strict";
import { createHash, randomBytes } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { fileURLToPath } from "node:url";
import { graphweld } from "../../measure.js";
import { startGateway } from "../gateways.js";
import { residentMegabytes, startPinned, stop, watchPeakMegabytes } from "../processes.js";
import { printTable } from "../table.js";

const MEGABYTES = 500;
const script = fileURLToPath(new URL("../upload-subgraph.js", import.meta.url));
const sdl = "scalar Upload type Query { ready: Boolean } type Mutation { store(file: Upload!): String }";

function composeFor(url, folder) {
  mkdirSync(folder);
  const subgraphs = { files: { routing_url: url, schema: { sdl } } };
  writeFileSync(join(folder, "subgraphs.yaml"), JSON.stringify({ subgraphs }));
  const { ok, diagnostics } = graphweld(["compose"], folder);
  assert(ok, diagnostics[0]?.message);
  return join(folder, "supergraph.json");
}

function* formOf(megabytes, hash) {
  const part = (name) => `--bench-boundary\r\ncontent-disposition: form-data; name="${name}"`;
  const operations = { query: "mutation($file: Upload!) { store(file: $file) }", variables: { file: null } };
  yield `${part("operations")}\r\n\r\n${JSON.stringify(operations)}\r\n`;
  yield `${part("map")}\r\n\r\n{"0":["variables.file"]}\r\n${part("0")}; filename="large"\r\n\r\n`;
  for (let sent = 0; sent < megabytes; sent++) {
    const block = randomBytes(1e6);
    hash.update(block);
    yield block;
  }
  yield "\r\n--bench-boundary--\r\n";
}

async function send(url, megabytes) {
  const headers = { "content-type": "multipart/form-data; boundary=bench-boundary", "apollo-require-preflight": "1" };
  const [client, hash] = [request(url, { method: "POST", headers }), createHash("sha256")];
  const [[response]] = await Promise.all([once(client, "response"), pipeline(formOf(megabytes, hash), client)]);
  assert.deepEqual(await json(response), { data: { store: hash.digest("hex") } });
}

export async function upload(bench) {
  const stdio = ["ignore", "ignore", "inherit", "ipc"];
  const subgraph = startPinned(bench.cores.load, [process.execPath, script], { stdio });
  const [url] = await once(subgraph, "message");
  const artifact = composeFor(url, join(bench.folder, "upload"));
  const config = { uploads: { max_file_bytes: MEGABYTES * 1e6 } };
  const gateway = await startGateway(bench, "graphweld", { artifact, config });
  await send(gateway.url, 0);
  const [before, peakSince] = [residentMegabytes(gateway.pid), watchPeakMegabytes(gateway.pid)];
  await send(gateway.url, MEGABYTES);
  const peak = peakSince();
  await Promise.all([gateway.stop(), stop(subgraph)]);
  const megabytes = (count) => `${Math.round(count)} MB`;
  printTable("Memory during one upload", [
    { file: megabytes(MEGABYTES), before: megabytes(before), peak: megabytes(peak), rise: megabytes(peak - before) },
  ]);
  return [{ name: "upload: rise in memory / size of the file", ratio: (peak - before) / MEGABYTES, atMost: 0.2 }];
}
