import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { expect, it } from "vitest";
import { engineNames } from "../../src/gateway/engine/engines.js";
import { BLOG_ANSWER, BLOG_QUERY, RENAME, startBlog, startUsers } from "../support/blog.js";
import { startGateway } from "../support/gateway.js";
import { answering } from "../support/subgraph.js";

const SEED = 7;
const TIMEOUT_MS = 250;
/** An operation makes two fetches in a row. The rest is room for a busy machine, and a hang outlasts any bound. */
const BOUND_MS = 2 * TIMEOUT_MS + 4000;
const CLIENTS = 8;
const REQUESTS_PER_FAULT = 24;

const responding = (responder) => (subgraph) => {
  subgraph.respondWith(responder);
  return () => subgraph.respondWith();
};

/** Each starts a fault, and gives the way to end it. */
const faults = {
  async kill(subgraph) {
    await subgraph.stop();
    return subgraph.start;
  },
  hang: responding(() => undefined),
  slow(subgraph) {
    let resume = subgraph.hold();
    const timer = setInterval(() => {
      resume();
      resume = subgraph.hold();
    }, TIMEOUT_MS / 3);
    return () => {
      clearInterval(timer);
      resume();
    };
  },
  reset: responding((response) => response.socket.resetAndDestroy()),
  cut: responding((response) => response.writeHead(200).write('{"data":', () => response.destroy())),
  notHttp: responding((response) => response.socket.end("\0\xff garbled")),
  notJson: responding(answering(200, '{"data":{"me":')),
  notGzip: responding(answering(200, "{}", { "content-encoding": "gzip" })),
  overloaded: responding(answering(503, "")),
};

it.each(engineNames)("rides out failing subgraphs under load, on the %s engine", async (engine) => {
  const { users, posts, release } = await startBlog();
  const replica = await startUsers();
  const config = {
    subgraph_defaults: {
      timeout: `${TIMEOUT_MS}ms`,
      retry: { backoff: "10ms" },
      circuit_breaker: { window: 10, open_for: "20ms" },
      set_aside_for: "20ms",
    },
    subgraphs: { users: { url: [users.url, replica.url] } },
  };
  const gateway = await startGateway({ engine, artifact: release(1), config });
  await expect.poll(() => gateway.query(BLOG_QUERY)).toEqual(BLOG_ANSWER);
  await gateway.query(RENAME, { name: "first" });

  const outcomes = [];
  let sent = 0;
  let isLoading = true;
  async function client() {
    while (isLoading) {
      const name = ++sent % 2 ? `name${sent}` : undefined;
      const body = name ? { query: RENAME, variables: { name } } : { query: BLOG_QUERY };
      const outcome = await gateway.post(body, { signal: AbortSignal.timeout(BOUND_MS) }).then(
        async (response) => ({ status: response.status, ...(await response.json()) }),
        (error) => ({ status: error.message }),
      );
      outcomes.push({ name, ...outcome });
    }
  }
  const load = Array.from({ length: CLIENTS }, client);

  // Every fault strikes one replica of `users`, and the only server of `posts`, in a seeded order.
  const strikes = Object.keys(faults).flatMap((fault, index) => [
    [fault, index % 2 ? users : replica],
    [fault, posts],
  ]);
  const shuffled = fc.shuffledSubarray([...strikes.keys()], { minLength: strikes.length });
  const [order] = fc.sample(shuffled, { seed: SEED, numRuns: 1 });
  for (const [fault, subgraph] of order.map((index) => strikes[index])) {
    const end = await faults[fault](subgraph);
    const [enough, seen] = [outcomes.length + REQUESTS_PER_FAULT, subgraph.received.length];
    const hasStruck = () => fault === "kill" || subgraph.received.length > seen;
    while (outcomes.length < enough || !hasStruck()) await sleep(5);
    await end();
  }
  isLoading = false;
  await Promise.all(load);

  expect(new Set(outcomes.map(({ status }) => status))).toEqual(new Set([200]));
  const codes = outcomes.flatMap(({ errors = [] }) => errors.map(({ extensions }) => extensions.code));
  expect(new Set(codes)).toEqual(new Set(["SUBREQUEST_HTTP_ERROR", "SUBREQUEST_TIMEOUT", "SUBREQUEST_CIRCUIT_OPEN"]));
  const whole = outcomes.filter(({ errors }) => !errors);
  expect(whole.map(({ data }) => data)).toEqual(
    whole.map(({ name }) => (name ? { rename: { ...BLOG_ANSWER.data.me, name } } : BLOG_ANSWER.data)),
  );

  const applied = [...users.received, ...replica.received].flatMap(({ variables }) => variables?.name ?? []);
  expect(applied).toEqual([...new Set(applied)]);
  const confirmed = outcomes.flatMap(({ data }) => data.rename?.name ?? []);
  expect(confirmed.length).toBeGreaterThan(0);
  expect(applied).toEqual(expect.arrayContaining(confirmed));

  await expect
    .poll(async () => {
      const before = [users, replica].map(({ received }) => received.length);
      const answers = await Promise.all(Array.from({ length: CLIENTS }, () => gateway.query(BLOG_QUERY)));
      return { answers, isUsed: [users, replica].map(({ received }, index) => received.length > before[index]) };
    })
    .toEqual({ answers: Array(CLIENTS).fill(BLOG_ANSWER), isUsed: [true, true] });
  expect(gateway.logs().filter(({ level }) => level === "error")).toEqual([]);
  expect([gateway.child.exitCode, gateway.output.stderr]).toEqual([null, ""]);
});
