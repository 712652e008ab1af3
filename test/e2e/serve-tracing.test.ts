import { expect, it } from "vitest";
import { adminOf } from "../support/admin.js";
import { BLOG_ANSWER, BLOG_QUERY, RENAME, startBlog } from "../support/blog.js";
import { spansOf, startCollector } from "../support/collector.js";
import { startGateway } from "../support/gateway.js";
import { answering } from "../support/subgraph.js";

const [TRACE, PARENT] = ["ab".repeat(16), "cd".repeat(8)];
const [SERVER, CLIENT, ERROR] = [2, 3, 2];

async function stop({ child, exited }) {
  child.kill("SIGTERM");
  expect(await exited).toBe(0);
}

it.each([
  ["compiled", "2"],
  ["apollo", "1"],
])("traces and logs each request without its secrets: %s engine, workers: %s", async (engine, workers) => {
  const [{ users, posts, release }, collector, decoy] = [
    await startBlog(),
    await startCollector(),
    await startCollector(),
  ];
  const artifact = release(1);
  const tracing = {
    endpoint: collector.origin,
    protocol: "http/json",
    headers: { "x-key": "k" },
    service_name: "edge",
  };
  const env = {
    OTEL_EXPORTER_OTLP_ENDPOINT: decoy.origin,
    OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: decoy.origin,
    OTEL_EXPORTER_OTLP_HEADERS: "x-stray=1",
    OTEL_TRACES_SAMPLER: "always_off",
    OTEL_RESOURCE_ATTRIBUTES: "stray=1",
    OTEL_SPAN_ATTRIBUTE_COUNT_LIMIT: "1",
  };
  const args = ["--workers", workers, "--admin-port", "0"];
  const gateway = await startGateway({ artifact, engine, env, args, config: { tracing, access_log: true } });

  const secrets = { authorization: "Bearer SECRET", cookie: "session=SECRET" };
  const context = { traceparent: `00-${TRACE}-${PARENT}-01`, tracestate: "vendor=1", "x-request-id": "first" };
  const name = "N".repeat(100);
  const query = `${RENAME.replace("mutation", `mutation ${name}More`)} # SECRET`;
  await gateway.post({ query, variables: { name: "SECRET" } }, { headers: { ...secrets, ...context } });
  posts.respondWith(answering(500, "SECRET"));
  const search = new URLSearchParams({ query: `${BLOG_QUERY} # SECRET` });
  const headers = { traceparent: "garbled", "x-request-id": "second", "apollo-require-preflight": "1" };
  await fetch(`${gateway.url}?${search}`, { headers });
  await fetch(gateway.url, { method: "PUT", headers: { "x-request-id": "third" } });
  await (await adminOf(gateway)).status();
  await stop(gateway);

  const spans = spansOf(collector);
  expect(spans.map(({ kind }) => kind).sort()).toEqual([SERVER, SERVER, SERVER, CLIENT, CLIENT, CLIENT, CLIENT]);
  const [first, second, third] = ["first", "second", "third"].map((id) =>
    spans.find(({ attributes }) => attributes["graphweld.request.id"] === id),
  );
  expect(first).toMatchObject({ name: "mutation", kind: SERVER, traceId: TRACE, parentSpanId: PARENT });
  expect(first.resource).toEqual({ "service.name": "edge" });
  expect(first.attributes).toEqual({
    "http.request.method": "POST",
    "http.response.status_code": 200,
    "graphql.operation.type": "mutation",
    "graphql.operation.name": name,
    "graphweld.request.id": "first",
    "graphweld.supergraph.version": artifact.version,
  });
  expect(second.parentSpanId).toBeUndefined();
  expect(third).toMatchObject({ name: "PUT", attributes: { "http.response.status_code": 405 } });

  const childOf = ({ spanId }, subgraph) =>
    spans.find((span) => span.parentSpanId === spanId && span.name === `subgraph ${subgraph}`);
  for (const [subgraph, { received }] of Object.entries({ users, posts })) {
    const traceparent = `00-${TRACE}-${childOf(first, subgraph).spanId}-01`;
    expect(received[0].headers).toMatchObject({ traceparent, tracestate: "vendor=1" });
    expect(received[1].headers.traceparent).toBe(`00-${second.traceId}-${childOf(second, subgraph).spanId}-01`);
    expect(received.at(-1).headers.traceparent, "a probe").toBeUndefined();
  }
  expect(childOf(second, "users").status.code).not.toBe(ERROR);
  expect(childOf(second, "posts")).toMatchObject({
    status: { code: ERROR },
    attributes: { "error.type": "http_error", "http.response.status_code": 500 },
  });

  expect(decoy.received).toEqual([]);
  for (const { url, headers, body } of collector.received) {
    expect([url, headers["x-key"], headers["x-stray"]]).toEqual(["/v1/traces", "k", undefined]);
    expect(`${body}`).not.toMatch(/SECRET|title/);
  }

  const lines = gateway.logs("Request ended").sort((one, other) => one.requestId.localeCompare(other.requestId));
  const common = { version: artifact.version, address: "127.0.0.1", durationMs: expect.any(Number) };
  expect(lines).toMatchObject([
    { ...common, requestId: "first", method: "POST", status: 200, operationKind: "mutation", operationName: name },
    { ...common, requestId: "second", method: "GET", status: 200, operationKind: "query" },
    { ...common, requestId: "third", method: "PUT", status: 405 },
  ]);
  expect(JSON.stringify(lines)).not.toMatch(/SECRET|title/);
});

it("sends protobuf, samples as the caller did, and outlives a collector that redirects and then hangs", async () => {
  const [{ users, release }, decoy] = [await startBlog(), await startCollector()];
  const collector = await startCollector(
    (response) => collector.received.length === 1 && response.writeHead(307, { location: decoy.origin }).end(),
  );
  const tracing = { endpoint: `${collector.origin}/own/path?key=SECRET`, sample_ratio: 0 };
  const gateway = await startGateway({ artifact: release(1), config: { tracing } });
  const ask = async (headers) => (await gateway.post({ query: BLOG_QUERY }, { headers })).json();
  const sampled = { traceparent: `00-${TRACE}-${PARENT}-01` };

  await ask({});
  await ask(sampled);
  expect(users.received.map(({ headers }) => headers.traceparent.slice(-2))).toEqual(["00", "01"]);
  expect(await gateway.waitForLog("TRACE_EXPORT_FAILED")).toMatchObject({ cause: "it answered with status 307" });
  const [{ url, headers, body }] = collector.received;
  expect([url, headers["content-type"]]).toEqual(["/own/path?key=SECRET", "application/x-protobuf"]);
  expect(body.toString("hex")).toContain(TRACE);
  expect(body.toString("hex")).not.toContain(users.received[0].headers.traceparent.split("-")[1]);

  expect(await ask(sampled)).toEqual(BLOG_ANSWER);
  await stop(gateway);
  expect(collector.received).toHaveLength(2);
  expect(decoy.received).toEqual([]);
  expect(gateway.logs("TRACE_EXPORT_FAILED")).toHaveLength(1);
  expect(gateway.logs("Request ended")).toEqual([]);
  expect(gateway.output.stdout).not.toContain("SECRET");
});
