import { once } from "node:events";
import { createServer } from "node:https";
import { text } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import { expect, it, onTestFinished } from "vitest";
import { engineNames } from "../../src/gateway/engine/engines.js";
import { BLOG_QUERY, startBlog } from "../support/blog.js";
import { makeCertificates } from "../support/certificates.js";
import { startDnsServer } from "../support/dns-server.js";
import { startGateway } from "../support/gateway.js";
import { artifactOf, fed2 } from "../support/graph.js";
import { answering } from "../support/subgraph.js";

it.each(engineNames)("retries, then keeps a breaker open through a reload, on the %s engine", async (engine) => {
  const { posts, release } = await startBlog();
  const config = {
    subgraph_defaults: { retry: { backoff: "1ms" }, circuit_breaker: { window: 2, open_for: "1h" } },
    reload: { health_check: "all" },
  };
  const gateway = await startGateway({ engine, artifact: release(1), config });
  const ask = async () => {
    const { data, errors } = await gateway.query(BLOG_QUERY);
    return [data.me.name, errors?.[0].extensions.code, posts.received.splice(0).length];
  };
  posts.respondWith(answering(503, ""));
  expect(await ask()).toEqual(["Ada", "SUBREQUEST_HTTP_ERROR", 3]);
  expect(await ask()).toEqual(["Ada", "SUBREQUEST_HTTP_ERROR", 3]);
  expect(await ask()).toEqual(["Ada", "SUBREQUEST_CIRCUIT_OPEN", 0]);
  expect(await gateway.waitForLog("SUBREQUEST_CIRCUIT_OPEN")).toMatchObject({ subgraph: "posts" });

  posts.respondWith();
  const second = release(2);
  gateway.replaceArtifact(second);
  await gateway.waitForVersion(second);
  expect(posts.received.splice(0)).toMatchObject([{ query: expect.stringContaining("HealthCheck") }]);
  expect(await ask()).toEqual(["Ada", "SUBREQUEST_CIRCUIT_OPEN", 0]);

  const moved = release(3, { posts: `${posts.url}?moved` });
  gateway.replaceArtifact(moved);
  await gateway.waitForVersion(moved);
  posts.received.length = 0;
  expect(await ask()).toEqual(["Ada", undefined, 1]);
});

it("gives each subgraph its own certificates, in workers and through discovery, and then stops", async () => {
  const { folder, read } = makeCertificates();
  const identity = { ca: read("ca.pem"), cert: read("server.pem"), key: read("server.key") };
  const server = createServer(
    { ...identity, requestCert: true, rejectUnauthorized: false },
    async (request, response) => {
      const [field] = JSON.parse(await text(request)).query.match(/\w+(?=\W*$)/);
      const { socket, headers } = request;
      const peer = socket.authorized ? socket.getPeerCertificate().subject.CN : "nobody";
      const data = { [field]: `${peer} at ${socket.servername || "no name"} for ${headers.host}` };
      response.writeHead(200, { "content-encoding": "gzip" }).end(gzipSync(JSON.stringify({ data })));
    },
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const { port } = server.address();
  const dns = await startDnsServer({ "users.test": [{ a: "127.0.0.1" }] });
  const discovery = { name: "users.test", servers: [dns.address] };
  const subgraphs = {
    known: { tls: { cert: "client.pem", key: read("client.key") } },
    anonymous: {},
    distrusted: { tls: false },
    found: { url: `https://users.test:${port}/`, discovery },
    misnamed: { url: `https://other.test:${port}/`, discovery },
  };
  const names = Object.keys(subgraphs);
  const graph = Object.fromEntries(names.map((name) => [name, fed2(`type Query { ${name}: String }`)]));
  const gateway = await startGateway({
    cwd: folder,
    artifact: artifactOf(graph, () => `https://127.0.0.1:${port}/`),
    config: { workers: 2, subgraph_defaults: { tls: { ca: "ca.pem" } }, subgraphs },
  });

  const answers = {};
  for (const name of names) Object.assign(answers, (await gateway.query(`{ ${name} }`)).data);
  expect(answers).toEqual({
    known: `client at no name for 127.0.0.1:${port}`,
    anonymous: `nobody at no name for 127.0.0.1:${port}`,
    distrusted: null,
    found: `nobody at users.test for users.test:${port}`,
    misnamed: null,
  });
  await gateway.waitForLog("SUBREQUEST_HTTP_ERROR", 2);
  expect(Object.fromEntries(gateway.logs("SUBREQUEST_HTTP_ERROR").map((line) => [line.subgraph, line.cause]))).toEqual({
    distrusted: expect.stringContaining("certificate"),
    misnamed: expect.stringContaining("other.test"),
  });
  gateway.child.kill("SIGTERM");
  expect(await gateway.exited).toBe(0);
});
