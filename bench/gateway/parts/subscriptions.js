import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { createClient } from "graphql-ws";
import { WebSocket } from "ws";
import { median } from "../../measure.js";
import { wholeNumber } from "../../options.js";
import { residentMegabytes } from "../processes.js";
import { printTable } from "../table.js";
import { startTicker } from "../ticker.js";
import { askTypename, composeFolder, reload, serveVersions, versionsOf } from "../versions.js";

const RELOADS = 10;
const WARM_UP_TICKS = 10;
/** Ticks after each reload, besides those that are sent while it is under way. */
const SETTLING_TICKS = 2;
/** The readings at each end that are compared. */
const WINDOW = 3;
/** More at once would overrun the gateway's listen backlog. */
const CONNECTING_AT_ONCE = 200;

/** Clients with a WebSocket each. One that gets anything but the next tick, or whose stream ends, fails the run. */
function createAudience(url) {
  const clients = [];
  const faults = [];
  let received = 0;

  function add() {
    const client = createClient({ url: url.replace("http", "ws"), webSocketImpl: WebSocket, retryAttempts: 0 });
    let n = 0;
    const next = (result) => {
      const [got, wanted] = [result, { data: { tick: { n, label: `Tick ${n}` } } }].map((one) => JSON.stringify(one));
      if (got !== wanted) faults.push(`A client got ${got} in place of ${wanted}.`);
      n += 1;
      received += 1;
    };
    const end = (cause) => faults.push(`A subscription ended: ${JSON.stringify(cause?.message ?? cause)}`);
    client.subscribe({ query: "subscription { tick { n label } }" }, { next, error: end, complete: end });
    clients.push(client);
  }

  async function waitFor(subject, isDone) {
    const deadline = performance.now() + 60_000;
    while (faults.length === 0 && !isDone() && performance.now() < deadline) await sleep(5);
    assert(faults.length === 0, faults[0]);
    assert(isDone(), `A minute passed without ${subject}.`);
  }
  return { add, waitFor, received: () => received, stop: () => Promise.all(clients.map((one) => one.dispose())) };
}

export async function subscriptions(bench) {
  const count = wholeNumber(bench, "subscriptions");
  const ticker = await startTicker(bench.folder);
  const gateway = await serveVersions(bench, versionsOf(bench, composeFolder(bench, ticker.graph)), {});
  const audience = createAudience(gateway.url);
  for (let added = 1; added <= count; added++) {
    audience.add();
    if (added % CONNECTING_AT_ONCE === 0 || added === count)
      await audience.waitFor("every subscription", () => ticker.subscribed() === added);
  }

  let published = 0;
  async function tick(times) {
    for (let left = times; left > 0; left--) {
      ticker.publish(published++);
      await audience.waitFor(`tick ${published - 1} at every client`, () => audience.received() >= published * count);
    }
  }

  await tick(WARM_UP_TICKS);
  const rows = [];
  while (rows.length < RELOADS) {
    await reload(gateway.stage(), () => tick(1).then(() => askTypename(gateway)));
    await tick(SETTLING_TICKS);
    rows.push({ reloads: rows.length + 1, events: audience.received(), megabytes: residentMegabytes(gateway.pid) });
  }
  await gateway.checkSchema();
  assert.equal(audience.received(), published * count, "Some events were repeated.");
  assert.equal(ticker.subscribed(), count, "Some subscriptions were opened again.");
  await audience.stop();
  await gateway.stop();
  ticker.stop();

  printTable(
    `${count} open subscriptions, with no event lost, repeated or out of order`,
    rows.map(({ megabytes, ...row }) => ({ ...row, RSS: `${Math.round(megabytes)} MB` })),
  );
  const readings = rows.map(({ megabytes }) => megabytes);
  const ratio = median(readings.slice(-WINDOW)) / median(readings.slice(0, WINDOW));
  return [{ name: `subscriptions: memory in the last ${WINDOW} reloads / in the first ${WINDOW}`, ratio, atMost: 1.2 }];
}
