import { expect, it, onTestFinished } from "vitest";
import { adminOf, send } from "../support/admin.js";
import { BLOG_ANSWER, BLOG_QUERY, RENAME, startBlog, startUsers } from "../support/blog.js";
import { launchGateway, startGateway } from "../support/gateway.js";
import { scrape } from "../support/metrics.js";
import { answering } from "../support/subgraph.js";

const args = ["--admin-port", "0"];

it.each(["compiled", "apollo"])("counts requests and subgraph requests on the %s engine", async (engine) => {
  const { users, posts, release } = await startBlog();
  const gateway = await startGateway({ artifact: release(1), engine, args });
  expect((await gateway.get("/metrics")).status).toBe(404);
  const query = `query ChosenByClient ${BLOG_QUERY}`;
  for (let count = 0; count < 3; count++) expect(await gateway.query(query)).toEqual(BLOG_ANSWER);
  await gateway.query(RENAME, { name: "ChosenByClient" });
  await fetch(`${gateway.url}?ChosenByClient`, { method: "DELETE" });
  await (await adminOf(gateway)).status();
  expect(users.received).toHaveLength(5);

  const { sum, text, samples } = await scrape(gateway);
  expect(sum("requests_total")).toBe(5);
  expect(sum("requests_total", { kind: "query", status: "200" })).toBe(3);
  expect(sum("requests_total", { kind: "mutation", status: "200" })).toBe(1);
  expect(sum("requests_total", { kind: "unknown", status: "405" })).toBe(1);
  expect(sum("request_duration_seconds_bucket", { kind: "query", le: "+Inf" })).toBe(3);
  expect(sum("request_duration_seconds_sum", { kind: "query" })).toBeGreaterThan(0);
  expect(sum("subgraph_requests_total", { subgraph: "users", outcome: "ok" })).toBe(4);
  expect(sum("subgraph_request_duration_seconds_count", { subgraph: "posts" })).toBe(4);
  expect(sum("process_resident_memory_bytes")).toBeGreaterThan(sum("process_heap_used_bytes"));
  expect(sum("process_cpu_seconds_total")).toBeGreaterThan(0);
  expect(sum("event_loop_delay_seconds_count")).toBeGreaterThan(0);
  if (engine === "compiled")
    expect(["hit", "miss"].map((result) => sum("plan_cache_lookups_total", { result }))).toEqual([2, 2]);
  expect(text).not.toContain("ChosenByClient");
  expect(samples.filter(({ name }) => !name.startsWith("graphweld_"))).toEqual([]);

  const resume = users.hold();
  const leaving = new AbortController();
  const left = gateway.post({ query }, { signal: leaving.signal }).catch(() => undefined);
  await expect.poll(() => users.received.length).toBe(6);
  expect((await scrape(gateway)).sum("requests_in_flight")).toBe(1);
  leaving.abort();
  await left;
  await expect.poll(async () => (await scrape(gateway)).sum("requests_total", { status: "499" })).toBe(1);
  resume();

  for (const responder of [answering(500, {}), answering(200, "<html>")]) {
    posts.respondWith(responder);
    await gateway.query(query);
  }
  await posts.stop();
  await gateway.query(query);
  const after = await scrape(gateway);
  expect(after.sum("requests_in_flight")).toBe(0);
  expect(after.sum("subgraph_requests_total", { subgraph: "users", outcome: "cancelled" })).toBe(1);
  for (const outcome of ["http_error", "bad_response", "unreachable"])
    expect(after.sum("subgraph_requests_total", { subgraph: "posts", outcome }), outcome).toBe(1);
});

it("counts retries, and shows a breaker until its subgraph has a new address", async () => {
  const { users, release } = await startBlog();
  const subgraph_defaults = { retry: { backoff: "1ms" }, circuit_breaker: { window: 2, open_for: "1h" } };
  const config = { subgraph_defaults, reload: { health_check: "off" } };
  const gateway = await startGateway({ artifact: release(1), config, args });
  users.respondWith(answering(503, {}));
  for (let count = 0; count < 4; count++) await gateway.query(BLOG_QUERY);
  gateway.replaceArtifact(release(2));
  await gateway.waitForLog("Serving version", 2);

  const subgraph = "users";
  const { sum } = await scrape(gateway);
  const sent = sum("subgraph_requests_total", { subgraph, outcome: "http_error" });
  expect(sum("subgraph_retries_total", { subgraph })).toBeGreaterThan(0);
  expect(sum("subgraph_retries_total", { subgraph })).toBe(users.received.length - sent);
  expect(sum("subgraph_requests_total", { subgraph, outcome: "breaker_open" })).toBe(4 - sent);
  expect(sum("subgraph_breaker_state", { subgraph })).toBe(2);
  expect(sum("subgraph_breaker_opens_total", { subgraph })).toBe(1);

  gateway.replaceArtifact(release(3, { users: (await startUsers()).url }));
  await gateway.waitForLog("Serving version", 3);
  expect((await scrape(gateway)).sum("subgraph_breaker_state", { subgraph })).toBe(0);
});

it("counts reloads by their result, and names only the version that is served", async () => {
  const { release } = await startBlog();
  const gateway = await launchGateway({ args });
  const waiting = await scrape(gateway);
  expect(waiting.sum("supergraph_info")).toBeUndefined();
  expect(waiting.sum("supergraph_loaded_timestamp_seconds")).toBe(0);

  const [first, second] = [release(1), release(2)];
  gateway.replaceArtifact(first);
  await gateway.waitForVersion(first);
  const refusedAtFirst = (await scrape(gateway)).sum("reloads_total", { result: "refused" });
  gateway.replaceArtifact("{");
  await gateway.waitForLog("ARTIFACT_CORRUPT");
  const refused = await scrape(gateway);
  expect(refused.sum("reloads_total", { result: "refused" })).toBeGreaterThan(refusedAtFirst);
  expect(refused.sum("reload_behind")).toBe(1);
  expect(refused.sum("supergraph_info", { version: first.version })).toBe(1);

  gateway.replaceArtifact(release(3, { posts: "http://127.0.0.1:1/graphql" }));
  await gateway.waitForLog("HEALTH_CHECK_FAILED");
  gateway.replaceArtifact(second);
  await gateway.waitForLog("Serving version", 2);
  const { sum, matching } = await scrape(gateway);
  expect(matching("supergraph_info")).toMatchObject([{ labels: { version: second.version }, value: 1 }]);
  expect(["loaded", "held_back"].map((result) => sum("reloads_total", { result }))).toEqual([2, 1]);
  expect(sum("reload_behind")).toBe(0);
  expect(sum("supergraph_loaded_timestamp_seconds")).toBeCloseTo(Date.now() / 1000, -2);
  expect(sum("subgraph_requests_total")).toBeUndefined();
});

it.skipIf(process.platform === "win32")("adds up workers, and no counter falls when one hangs or dies", async () => {
  const { release } = await startBlog();
  const gateway = await startGateway({ artifact: release(1), args: [...args, "--workers", "2"] });
  const { worker } = await gateway.waitForLog("takes connections", 2);
  const body = JSON.stringify({ query: BLOG_QUERY });
  async function load() {
    for (let count = 0; count < 6; count++) {
      const answer = await send(gateway.url, { method: "POST", headers: { "content-type": "application/json" }, body });
      expect(answer.body).toEqual(BLOG_ANSWER);
    }
  }
  await load();
  const before = await scrape(gateway);
  expect(before.sum("requests_total")).toBe(6);
  expect(before.sum("plan_cache_lookups_total", { result: "miss" }), "one for each worker").toBe(2);
  expect(before.sum("supergraph_info")).toBe(1);
  expect(before.sum("workers", { state: "answering" })).toBe(2);

  process.kill(worker, "SIGSTOP");
  let isStopped = true;
  onTestFinished(() => void (isStopped && process.kill(worker, "SIGKILL")));
  const hung = await scrape(gateway);
  expect(hung.sum("workers", { state: "stalled" })).toBeGreaterThanOrEqual(1);

  process.kill(worker, "SIGKILL");
  isStopped = false;
  await gateway.waitForLog("WORKER_ENDED");
  const bereft = await scrape(gateway);
  expect(bereft.sum("worker_exits_total")).toBe(1);
  expect(bereft.sum("process_heap_used_bytes")).toBeLessThan(hung.sum("process_heap_used_bytes"));
  for (const [earlier, later] of [
    [before, hung],
    [hung, bereft],
  ]) {
    const values = new Map(later.samples.map(({ series, value }) => [series, value]));
    const counters = earlier.samples.filter(({ name }) => /_(total|bucket|sum|count)$/.test(name));
    expect(counters.filter(({ series, value }) => !(values.get(series) >= value))).toEqual([]);
  }

  await gateway.waitForLog("takes connections", 3);
  await load();
  const { sum } = await scrape(gateway);
  expect(sum("requests_total")).toBe(12);
  expect(sum("subgraph_request_duration_seconds_count")).toBe(24);
});
