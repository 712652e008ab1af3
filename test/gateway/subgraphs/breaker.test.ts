import { expect, it } from "vitest";
import { createContext } from "../../../src/gateway/request-context.js";
import { startUsers } from "../../support/blog.js";
import { answering } from "../../support/subgraph.js";
import { openClient } from "../../support/subgraph-client.js";

async function start(open_for, settings = {}) {
  const users = await startUsers();
  return { users, ...(await openClient({ url: users.url, circuit_breaker: { window: 4, open_for }, ...settings })) };
}

it("stays closed through what clients can cause, opens on failures, and lets probes pass", async () => {
  const { users, ask, askInTurn, events } = await start("1h", { max_response_bytes: 500 });
  const errors = [{ message: "No." }];
  const harmless = [
    answering(200, { errors }),
    answering(401, "Sign in."),
    answering(500, { errors }, { "content-type": "application/graphql-response+json" }),
    answering(200, " ".repeat(501)),
  ];
  for (const responder of harmless) {
    users.respondWith(responder);
    await askInTurn(5);
  }
  for (let count = 0; count < 5; count += 1) {
    const context = createContext();
    users.respondWith(() => context.cancellation.cancel());
    expect(await ask({ context })).toBe("cancelled");
  }
  users.respondWith(answering(200, "<html>"));
  await askInTurn(5, { isProbe: true });
  expect(events).toEqual(["closed"]);

  expect(await askInTurn(4)).toEqual([200, 200, 200, "refused"]);
  users.respondWith();
  users.received.length = 0;
  expect([await ask({ isMutation: true }), await ask({ isProbe: true }), await ask()]).toEqual([
    "refused",
    "Ada",
    "refused",
  ]);
  expect([users.received.length, events]).toEqual([1, ["closed", "open"]]);
});

it("lets one request through when half open, and follows its outcome", async () => {
  const { users, ask, askInTurn, events } = await start("30ms");
  users.respondWith(answering(503, ""));
  await askInTurn(4);
  await expect.poll(ask).toBe(503);
  expect(events.splice(0)).toEqual(["closed", "open", "half_open", "open"]);

  const context = createContext();
  users.respondWith(() => context.cancellation.cancel());
  await expect.poll(() => ask({ context })).toBe("cancelled");
  expect(events).toEqual(["half_open"]);

  const resume = users.hold();
  const trial = ask();
  expect(await ask()).toBe("refused");
  resume();
  expect([await trial, await ask(), events]).toEqual(["Ada", "Ada", ["half_open", "closed"]]);
});
