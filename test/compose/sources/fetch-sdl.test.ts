import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import type { RequestListener, ServerResponse } from "node:http";
import { createServer as createTlsServer } from "node:https";
import { createServer as createTcpServer } from "node:net";
import { join } from "node:path";
import { ApolloServer } from "@apollo/server";
import { startStandaloneServer } from "@apollo/server/standalone";
import { buildSubgraphSchema } from "@apollo/subgraph";
import { buildSchema, type GraphQLSchema, parse } from "graphql";
import { expect, it, onTestFinished } from "vitest";
import { networkFault } from "../../../src/compose/sources/fetch-failure.js";
import { CONCURRENT_READS } from "../../../src/compose/sources/limits.js";
import { scratchFolder } from "../../support/folder.js";
import {
  configWith,
  httpServer,
  listenOnLoopback,
  load,
  placesOf,
  SDL,
  serviceAnswer,
  unwrap,
} from "../../support/inputs.js";

function fetchFrom(url: string, timeout = "20s") {
  const lines = [
    `subgraph_url: ${url}`,
    'introspection_headers: { Authorization: "Bearer ${env.TOKEN}", X-Version: 2.10 }',
    `introspection_timeout: ${timeout}`,
  ];
  return load({ "subgraphs.yaml": configWith(...lines) }, { TOKEN: "hunter2" });
}

async function causeFrom(url: string, timeout?: string) {
  const outcome = await fetchFrom(url, timeout);
  expect(placesOf(outcome)).toEqual([expect.stringMatching(/^SUBGRAPH_\w+ subgraphs.yaml:5:21$/)]);
  expect(JSON.stringify(outcome)).not.toContain("hunter2");
  return outcome.diagnostics[0].message;
}

async function apolloServer(schema: GraphQLSchema) {
  const server = new ApolloServer({ schema, stopOnTerminationSignals: false });
  const { url } = await startStandaloneServer(server, { listen: { host: "127.0.0.1", port: 0 } });
  onTestFinished(() => server.stop());
  return url;
}

const answering =
  (status: number, body = "", headers = {}): RequestListener =>
  (_request, response) =>
    response.writeHead(status, headers).end(body);
const errorBody = (message: string) => JSON.stringify({ errors: [{ message }] });

it("fetches a real subgraph's schema, and routes to the same address", async () => {
  const url = await apolloServer(buildSubgraphSchema(parse(SDL)));
  const { subgraphs } = unwrap(
    await load({ "subgraphs.yaml": `subgraphs:\n  a: { schema: { subgraph_url: ${url} } }` }),
  );
  expect(subgraphs).toMatchObject([{ url, sources: [{ file: url, text: expect.stringContaining("a: Int") }] }]);
});

it("tells a plain GraphQL server from a subgraph", async () => {
  expect(await causeFrom(await apolloServer(buildSchema(SDL)))).toContain("a GraphQL server but not a subgraph");
});

it("sends its headers, also through a redirect on the same server", async () => {
  const url = await httpServer(({ url, headers }, response) => {
    if (url === "/graphql") response.writeHead(307, { location: "/graphql/" }).end();
    else response.end(serviceAnswer(`${headers.authorization}\r\n${headers["x-version"]}`));
  });
  const outcome = await fetchFrom(url);
  expect(unwrap(outcome).subgraphs[0].sources[0].text).toBe("Bearer hunter2\n2.10");
  expect(outcome.diagnostics).toMatchObject([{ code: "SUBGRAPH_REDIRECTS", severity: "warning" }]);
});

it("never follows a redirect to another server", async () => {
  let reached = 0;
  const other = await httpServer((_request, response) => response.end(serviceAnswer(`# ${++reached}`)));
  const url = await httpServer(answering(307, "", { location: `${other}?token=hunter2` }));
  expect(await causeFrom(url)).toContain(`redirects (307) to ${other}.`);
  expect(reached).toBe(0);
});

const endless: RequestListener = (_request, response) => {
  const write = () => response.write(Buffer.alloc(1 << 20, " "));
  response.on("drain", write);
  write();
};

it.each([
  ["401 Unauthorized", answering(401, errorBody("No"))],
  ["403 Forbidden", answering(403)],
  ["404 Not Found", answering(404, "<html>")],
  ["502 Bad Gateway", answering(502, "<html>")],
  ["redirects (308)", answering(308, "", { location: "/graphql" })],
  ["an HTML page", answering(200, "<!doctype html>")],
  ["an empty body", answering(200)],
  ["no _service.sdl", answering(200, '{"data":{"_service":{"sdl":null}}}')],
  ["introspection disabled", answering(200, errorBody("federated introspection disabled"))],
  ["It said: Bad token ***", answering(200, errorBody("Bad token hunter2"))],
  ["larger than the limit of 32 MB", answering(200, "", { "content-length": 2 ** 30 })],
  ["larger than the limit", endless],
  ["closed the connection", (({ socket }) => socket.destroy()) as RequestListener],
])("names the cause: %s", async (cause, handler) => {
  expect(await causeFrom(`${await httpServer(handler)}?token=hunter2`)).toContain(cause);
});

it("names a refused connection, and hides a path that came from a variable", async () => {
  const server = createTcpServer();
  const address = await listenOnLoopback(server);
  server.close();
  expect(await causeFrom(`http://${address}/\${env.TOKEN}`)).toContain(`${address}/…: the connection was refused`);
});

it("times out on a silent handshake, a silent server and a body that never ends", async () => {
  const silent = await listenOnLoopback(createTcpServer());
  const unfinished = await httpServer((_request, response) => response.write("{"));
  const causes = await Promise.all(
    [`https://${silent}`, `http://${silent}`, unfinished].map((url) => causeFrom(url, "200ms")),
  );
  expect(causes).toEqual(Array(3).fill(expect.stringContaining("timed out after 200ms")));
});

it("names faults of TLS and of the protocol", async () => {
  const cwd = scratchFolder();
  const selfSigned =
    "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=a -keyout key -out cert";
  execFileSync("openssl", selfSigned.split(" "), { cwd, stdio: "ignore" });
  const tls = createTlsServer({ key: readFileSync(join(cwd, "key")), cert: readFileSync(join(cwd, "cert")) });
  const other = createTcpServer((socket) => socket.on("error", () => undefined).write("-ERR unknown\r\n"));
  expect(await causeFrom(`https://${await listenOnLoopback(tls)}`)).toContain("certificate is not trusted");
  expect(await causeFrom((await httpServer(answering(200))).replace("http", "https"))).toContain(
    "TLS handshake failed",
  );
  expect(await causeFrom(`http://${await listenOnLoopback(other)}`)).toContain("does not speak HTTP");
});

it("names a failed DNS look-up", () => {
  expect(networkFault(Object.assign(new Error("getaddrinfo"), { code: "ENOTFOUND" })).cause).toContain("DNS");
});

it("fetches many subgraphs at once, up to a bound", async () => {
  let waiting: ServerResponse[] = [];
  const batches: number[] = [];
  const release = () => {
    batches.push(waiting.length);
    for (const response of waiting) response.end(serviceAnswer());
    waiting = [];
  };
  // The pause lets a request past the bound arrive, if there is one.
  const url = await httpServer(
    (_request, response) => waiting.push(response) === CONCURRENT_READS && setTimeout(release, 50),
  );
  const entries = Array.from(
    { length: CONCURRENT_READS * 2 },
    (_, n) => `  s${n}: { schema: { subgraph_url: ${url} } }\n`,
  );
  unwrap(await load({ "subgraphs.yaml": `subgraphs:\n${entries.join("")}` }));
  expect(batches).toEqual([CONCURRENT_READS, CONCURRENT_READS]);
});
