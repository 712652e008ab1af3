import { createHash } from "node:crypto";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { createArtifact } from "../../src/artifact/artifact.js";
import { managerSettingsFrom } from "../../src/gateway/loader/manager-settings.js";
import { openLoader } from "../../src/gateway/loader/open-loader.js";
import { scratchFolder } from "./folder.js";
import { artifactOf, fed2 } from "./graph.js";
import { unwrap } from "./inputs.js";

let first: ReturnType<typeof artifactOf>;

/** Versions of one size that differ only in a URL. */
export function numbered(number: number) {
  first ??= artifactOf({ a: fed2("type Query { a: Int }") }, () => "http://127.0.0.1:1/0");
  const url = `http://127.0.0.1:1/${number}`;
  return createArtifact(first.supergraphSdl.replace("http://127.0.0.1:1/0", url), [{ ...first.subgraphs[0], url }]);
}

/** Runs a loader, with the options of `artifactManager`, against an engine that records what it is given. */
export async function startLoader(options: object, engine = {}) {
  const lines = [];
  const at = (level) => (fields, msg) => lines.push({ level, ...fields, msg });
  const log = { debug: at("debug"), info: at("info"), warn: at("warn"), error: at("error") };
  const settings = managerSettingsFrom({ pollIntervalMs: 30, cacheDir: scratchFolder(), ...options });
  const loader = unwrap(await openLoader(settings, log));
  onTestFinished(() => loader.stop());
  const served = [];
  const update = (_sdl, { version }) => void served.push(version);
  loader.initialize({ update, healthCheck: async () => {}, ...engine }).then(({ artifact }) => update("", artifact));
  return {
    loader,
    lines,
    served,
    problems: () => lines.filter(({ level }) => level !== "info").map(({ level, code }) => `${level} ${code}`),
    serves: ({ version }) =>
      expect.poll(() => served.at(-1) === loader.status().version && served.at(-1)).toBe(version),
    refuses: (code) => expect.poll(() => loader.status().lastRefusal?.code).toBe(code),
  };
}

/** Serves a folder with ETags. `intercept` may take a request over, by returning something. */
export async function serveFolder(root: string) {
  const server = createServer((request, response) => {
    const path = new URL(request.url, host.url).pathname;
    const seen = { path, headers: request.headers, at: performance.now(), response };
    host.requests.push(seen);
    if (host.intercept(seen)) return;
    if (!/\.(json|sig)$/.test(path) || !existsSync(join(root, path))) return response.writeHead(host.missing).end();
    const body = readFileSync(join(root, path));
    const etag = host.etagOf(body);
    response.writeHead(request.headers["if-none-match"] === etag ? 304 : 200, { etag }).end(body);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  const host = {
    url: `http://127.0.0.1:${server.address().port}`,
    requests: [],
    missing: 404,
    intercept: (_request): unknown => false,
    etagOf: (body) => `"${createHash("md5").update(body).digest("hex")}"`,
    /** Resolves with the next so many requests, once they have been answered. */
    async next(count: number) {
      const from = host.requests.length;
      await expect.poll(() => host.requests.length, { interval: 5 }).toBeGreaterThan(from + count);
      return host.requests.slice(from, from + count);
    },
  };
  return host;
}
