import { once } from "node:events";
import { createServer } from "node:http";
import { expect, it, onTestFinished } from "vitest";
import { graphweld, graphweldJson, repositoryRoot, startGraphweld } from "../support/cli.js";
import { launchGateway, startGateway } from "../support/gateway.js";
import { artifactOf, fed2 } from "../support/graph.js";
import { scratchStore } from "../support/store.js";

const [first, second] = ["a", "b"].map((field) => artifactOf({ users: fed2(`type Query { ${field}: Int }`) }));
const config = { reload: { health_check: "off" } };
const here = { cwd: repositoryRoot };
const status = (...args: string[]) => graphweldJson(["status", ...args], here);
const codesOf = ({ diagnostics }) => diagnostics.map(({ code }) => code);
const ready = (version: string) => JSON.stringify({ status: "ready", version });

async function startServer(respond) {
  const server = createServer(respond).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  return `127.0.0.1:${server.address().port}`;
}

it("follows real gateways from starting, through disagreement, to one version", async () => {
  const [a, b] = await Promise.all([startGateway({ artifact: first, config }), launchGateway({ config })]);
  const waiting = startGraphweld(["status", a.url, b.url, "--expect", second.digest, "--wait", "50s"], here);
  expect((await status(a.url, "--expect", first.digest.replace("sha256:", ""))).status).toBe(0);
  expect(await status(a.url, b.url, "--expect", first.version.slice(0, 6))).toMatchObject({
    status: 1,
    version: null,
    diagnostics: [{ code: "GATEWAY_NOT_READY" }],
    gateways: [
      { url: a.url, status: "ready", version: first.version },
      { url: b.url, status: "starting", version: null },
    ],
  });

  b.replaceArtifact(second);
  await b.waitForVersion(second);
  expect(await status(a.url, b.url)).toMatchObject({ status: 1, diagnostics: [{ code: "FLEET_VERSIONS_DIFFER" }] });

  await expect.poll(() => waiting.output.stderr).toContain(`Waiting: ${a.url} serves "${first.version}"`);
  a.replaceArtifact(second);
  expect(await waiting.exited).toBe(0);
  expect(waiting.output.stdout).toContain(`2 gateways at version ${second.version}.`);
});

it("expects the version of a store's channel, or of an artifact", async () => {
  const { publish, path } = scratchStore();
  await publish(first);
  await publish(second, { channel: "staging" });
  const gateway = `http://${await startServer((_, response) => response.end(ready(second.version)))}`;
  const verdictOn = async (graph) => {
    const result = await graphweldJson(["status", gateway, "--expect", graph], { cwd: path("..") });
    return [result.status, ...codesOf(result)];
  };

  expect(await verdictOn("store#staging")).toEqual([0]);
  expect(await verdictOn(`store/artifacts/${second.version}.json`)).toEqual([0]);
  expect(await verdictOn("store")).toEqual([1, "GATEWAY_VERSION_UNEXPECTED"]);
  expect(await verdictOn("store#stagign")).toEqual([2, "CHANNEL_NOT_FOUND"]);
  expect(await verdictOn("absent.json")).toEqual([2, "FILE_NOT_FOUND"]);
});

it("waits through a restart, and asks again those that were right", async () => {
  let rounds = 0;
  const flapping = await startServer((_, response) => response.end(ready(++rounds === 2 ? "old" : "new")));
  let asked = 0;
  const restarting = await startServer((request, response) =>
    ++asked === 1 ? request.socket.destroy() : response.end(ready("new")),
  );
  const result = await status(`http://${flapping}`, `http://${restarting}`, "--wait", "50s");
  expect({ ...result, rounds }).toMatchObject({ status: 0, version: "new", rounds: 3 });
});

it("exits 1 with the causes when the fleet never gets there", async () => {
  const behind = await startServer((_, response) => response.end(ready("old")));
  const down = await startServer((request) => request.socket.destroy());
  const result = await status(`http://${behind}`, `http://${down}`, "--expect", "new", "--wait", "100ms");
  expect(result.status).toBe(1);
  expect(codesOf(result)).toEqual(["GATEWAY_VERSION_UNEXPECTED", "GATEWAY_UNREACHABLE", "FLEET_NOT_SETTLED"]);
});

it("exits 2 with the cause for whatever is not a gateway", async () => {
  const cases = [
    [(response) => response.writeHead(404).end(), "UNRECOGNIZED", "at /0/health/ready, it answered 404"],
    [(response) => response.end('{"status":"ok","version":"1"}'), "UNRECOGNIZED", "without a gateway's status"],
    [(response) => response.end('{"status":"ready"}'), "UNRECOGNIZED", "without a gateway's status"],
    [(response) => response.write(" ".repeat(100_000)), "UNRECOGNIZED", "without a gateway's status"],
    [(response) => response.writeHead(302, { location: "/" }).end(), "UNRECOGNIZED", "302 Found"],
    [(response) => response.writeHead(503).end("<h1>No backend</h1>"), "UNREACHABLE", "503 Service Unavailable"],
    [(response) => response.writeHead(401).end(), "UNREACHABLE", "401 Unauthorized"],
    [(response) => response.socket.end("SSH-2.0\r\n"), "UNREACHABLE", "does not speak HTTP"],
    [(response) => response.write("{"), "UNREACHABLE", "timed out after 1500ms"],
  ];
  const host = await startServer((request, response) => cases[request.url.split("/")[1]][0](response));
  const result = await status(...cases.map((_, index) => `http://${host}/${index}`), "--timeout", "1.5s");
  expect(result).toMatchObject({
    status: 2,
    diagnostics: cases.map(([, code, cause]) => ({ code: `GATEWAY_${code}`, message: expect.stringContaining(cause) })),
  });
});

it("asks all at once, sends credentials without printing them, and keeps a gateway's text as text", async () => {
  const held = [];
  const host = await startServer((request, response) => {
    if (held.push({ request, response }) < 2) return;
    for (const { response } of held) response.end(ready("\u001b[2J\n::error::x ##[group]"));
  });
  const urls = [`http://ci:s3%2Fcret@${host}/api/graphql`, `http://${host}?token=s3cret`];
  const { status, stdout, stderr } = await graphweld(["status", ...urls], here);

  expect(status).toBe(0);
  expect(held.map(({ request }) => [request.url, request.headers.authorization]).sort()).toEqual([
    ["/api/health/ready", `Basic ${btoa("ci:s3/cret")}`],
    ["/health/ready?token=s3cret", undefined],
  ]);
  expect(stdout).toContain("ready  \ufffd[2J ::error::x ##\\[group]\n");
  expect(stdout + stderr).not.toContain("cret");
});

it.each([
  [["--wait", "60"], "--wait needs a unit."],
  [["--expect", ""], "--expect is empty."],
])("refuses %j", async (flags, message) => {
  expect(await status("http://127.0.0.1:1", ...flags)).toMatchObject({ status: 2, diagnostics: [{ message }] });
});
