import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { SignJWT } from "jose";
import { post } from "../client.js";
import { freePort, startGateway } from "../gateways.js";
import { queries } from "../graph/queries.js";
import { loadInTurns } from "../load.js";
import { loadColumns, printTable } from "../table.js";

const connections = 50;
const MAX_COST = 1_000_000;
/** Eight lists deep, each of which the estimate takes for ten items. In truth the answer is empty. */
const TOO_COSTLY = `{ users(first: 0) { ${"reviews { author { ".repeat(7)}id${" } }".repeat(7)} } }`;
const newSecret = () => randomBytes(32).toString("hex");

async function bearing(secret) {
  const token = new SignJWT({ sub: "1", scope: "read" }).setProtectedHeader({ alg: "HS256" }).setExpirationTime("1d");
  return { authorization: `Bearer ${await token.sign(Buffer.from(secret))}` };
}

async function checkTokens({ url }) {
  const { status } = await post(url, queries.heavy, await bearing(newSecret()));
  assert.equal(status, 401, "Tokens are not verified: one that another key signed was let in.");
}

async function checkCost(bench, { url }, headers) {
  const before = await bench.subgraphs.requests();
  const { body } = await post(url, { query: TOO_COSTLY }, headers);
  assert.match(body.slice(0, 500), /COST_ESTIMATED_TOO_EXPENSIVE/, "The cost limit is not on.");
  assert.equal(await bench.subgraphs.requests(), before, "An operation above the cost limit reached a subgraph.");
}

async function checkMetrics(port, { runs }) {
  const text = await (await fetch(`http://127.0.0.1:${port}/metrics`)).text();
  const counted = Number(/^graphweld_requests_total\{kind="query",status="200"\} (\d+)/m.exec(text)?.[1]);
  const sent = runs.reduce((sum, { requests }) => sum + requests, 0);
  assert(counted >= sent, `The metrics count ${counted} requests, but the measured runs alone had ${sent}.`);
}

export async function guards(bench) {
  const [secret, port] = [newSecret(), Number(await freePort())];
  const headers = await bearing(secret);
  const plain = await startGateway(bench, "graphweld");
  const config = { auth: { jwt: { secret } }, cost: { max: MAX_COST }, admin: { port } };
  const guarded = await startGateway(bench, "graphweld", { config });
  await checkTokens(guarded);
  await checkCost(bench, guarded, headers);

  const results = await loadInTurns(bench, [
    { settings: "defaults", gateway: plain, query: "heavy", connections },
    { settings: "JWT, metrics, cost", gateway: guarded, query: "heavy", connections, headers },
  ]);
  const [off, on] = results;
  await checkMetrics(port, on);
  await Promise.all([plain.stop(), guarded.stop()]);
  printTable(
    `Graphweld with guards: the heavy query, ${connections} connections`,
    results.map((result) => ({ settings: result.settings, ...loadColumns(result) })),
  );
  return [{ name: "guards: throughput / that with defaults", ratio: on.perSecond / off.perSecond, atLeast: 0.8 }];
}
