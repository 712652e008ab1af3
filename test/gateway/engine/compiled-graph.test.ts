import { expect, it, onTestFinished, vi } from "vitest";
// The planner's thread runs the built code.
import { CompiledGraph } from "../../../dist/gateway/engine/compiled/compiled-graph.js";
import { planFor } from "../../../dist/gateway/engine/compiled/plan-for.js";
import { PlannerThread, PlannerThreads } from "../../../dist/gateway/engine/compiled/planner-thread.js";
import { engineDefaults } from "../../../src/gateway/config/defaults.js";
import { artifactOf } from "../../support/graph.js";

const limits = { ...engineDefaults.limits, planningTimeoutMs: 30_000 };

function setUp() {
  const threads = new PlannerThreads();
  const calls = vi.spyOn(PlannerThread.prototype, "call");
  onTestFinished(() => {
    calls.mockRestore();
    threads.stop();
  });
  async function load(fields, cacheBytes = 1_000_000) {
    const graph = new CompiledGraph(artifactOf({ a: `type Query { ${fields} }` }).supergraphSdl, threads, {
      limits,
      cacheBytes,
    });
    await graph.load();
    return graph;
  }
  /** How many plans the thread has been asked for. */
  const planned = () => calls.mock.calls.filter(([method]) => method === "plan").length;
  return { load, planned, calls };
}

const namesIn = async (graph, query, more = {}) =>
  (await planFor(graph, { query, ...more }, new Map())).fields?.map(({ name }) => name).join();

it("plans once for requests that arrive together, and again for whatever changes the plan", async () => {
  const { load, planned } = setUp();
  const graph = await load("a(n: Int): Int b: Int");
  const query = "query A($n: Int, $x: Boolean = true) { a(n: $n) b @include(if: $x) } query B { b }";
  const ask = (operationName, variables) => namesIn(graph, query, { operationName, variables });

  expect(await Promise.all([1, 2, 3].map((n) => ask("A", { n })))).toEqual(["a,b", "a,b", "a,b"]);
  expect([await ask("A", { n: 4 }), planned()]).toEqual(["a,b", 1]);
  expect([await ask("A", { x: false }), await ask("B"), planned()]).toEqual(["a", "b", 3]);
});

it("drops the least recently used plans when its bytes are spent", async () => {
  const { load, planned } = setUp();
  const graph = await load("a: Int", 30_000);
  for (let n = 0; n < 30; n += 1) await Promise.all([namesIn(graph, "{ a }"), namesIn(graph, `{ a${n}: a }`)]);
  expect(planned()).toBe(31);
  expect([await namesIn(graph, "{ a0: a }"), planned()]).toEqual(["a0", 32]);
});

it("has the old version's operations planned before the new one serves", async () => {
  const { load, planned } = setUp();
  const old = await load("a: Int b: Int");
  await Promise.all([namesIn(old, "{ a }"), namesIn(old, "{ b }")]);
  const next = await load("a: Int");
  await next.warmUp(old);
  const before = planned();
  expect([await namesIn(next, "{ a }"), await namesIn(next, "{ b }"), planned()]).toEqual(["a", undefined, before]);
});

it("starts another thread when its own has died", async () => {
  const { load, calls } = setUp();
  const graph = await load("a: Int");
  calls.mock.contexts[0].stop();
  expect(await namesIn(graph, "{ a }")).toBe("a");
});
