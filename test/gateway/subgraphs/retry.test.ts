import { expect, it } from "vitest";
import { createContext } from "../../../src/gateway/request-context.js";
import { RetryBudget } from "../../../src/gateway/subgraphs/retry-budget.js";
import { startUsers } from "../../support/blog.js";
import { answering } from "../../support/subgraph.js";
import { openClient } from "../../support/subgraph-client.js";

async function start(settings) {
  const users = await startUsers();
  const failOnce = (responder) =>
    users.respondWith((response) => {
      users.respondWith();
      responder(response);
    });
  return { users, failOnce, ...(await openClient({ url: users.url, ...settings })) };
}

it("retries a query on what may pass, and nothing else", async () => {
  const { users, failOnce, ask, events } = await start({ retry: { backoff: "1ms" } });
  const cutShort = (response) => response.writeHead(200).write("{", () => response.destroy());
  for (const fault of [...[429, 502, 503, 504].map((status) => answering(status, "")), cutShort]) {
    failOnce(fault);
    expect(await ask()).toBe("Ada");
    failOnce(fault);
    expect(await ask({ isMutation: true })).not.toBe("Ada");
    failOnce(fault);
    expect(await ask({ isProbe: true })).not.toBe("Ada");
  }
  for (const status of [200, 400, 500]) {
    failOnce(answering(status, { errors: [{ message: "No." }] }));
    expect(await ask()).toBe(status);
  }
  expect(events.splice(0)).toEqual(Array(5).fill("retry"));

  await users.stop();
  expect(await ask()).toBe("unreachable");
  expect(events).toEqual(["retry", "retry"]);
});

it("waits longer each time, and as long as Retry-After asks while the timeout allows", async () => {
  const { users, failOnce, ask } = await start({ timeout: "1m", retry: { backoff: "60ms" } });
  const gaps = () => users.received.splice(0).map(({ at }, index, all) => at - all[index - 1]?.at);
  users.respondWith(answering(503, "", { "retry-after": "soon" }));
  expect(await ask()).toBe(503);
  const [, first, second] = gaps();
  expect([first > 25, second > 55]).toEqual([true, true]);

  failOnce(answering(429, "", { "retry-after": "1" }));
  expect(await ask()).toBe("Ada");
  expect(gaps()[1]).toBeGreaterThan(950);

  for (const later of ["61", new Date(Date.now() + 3_600_000).toUTCString()]) {
    failOnce(answering(429, "", { "retry-after": later }));
    expect(await ask()).toBe(429);
  }
});

it("gives all attempts one timeout, and stops when the client leaves", async () => {
  const { users, send } = await start({ timeout: "1s", retry: { backoff: "200ms" } });
  users.respondWith((response) => users.received.length === 1 && answering(503, "")(response));
  expect(await send()).toMatchObject({ kind: "timeout", cause: expect.stringMatching(/within \d{1,3} ms/) });

  const patient = await start({ timeout: "1h", retry: { backoff: "10m", max_backoff: "10m" } });
  patient.users.respondWith(answering(503, ""));
  const context = createContext();
  const asked = patient.ask({ context });
  await expect.poll(() => patient.users.received.length).toBe(1);
  context.cancellation.cancel();
  await asked;
  expect([patient.users.received.length, patient.events]).toEqual([1, []]);
});

it("adds no more than its budget to the load of a failing subgraph", async () => {
  const { users, askInTurn } = await start({ retry: { backoff: "1ms", budget: 0.25, min_per_second: 0 } });
  users.respondWith(answering(503, ""));
  await askInTurn(40);
  expect(users.received).toHaveLength(50);
});

it("forgets requests and retries after ten seconds", () => {
  let now = 0;
  const budget = new RetryBudget({ budget: 0.5, minPerSecond: 0.1 }, () => now);
  const spendAll = () => Array.from({ length: 20 }).filter(() => budget.spend()).length;
  for (let count = 0; count < 10; count += 1) budget.noteRequest();
  expect(spendAll()).toBe(6);
  now = 9999;
  expect(spendAll()).toBe(0);
  now = 10_000;
  expect(spendAll()).toBe(1);
});
