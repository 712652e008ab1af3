import { expect, it } from "vitest";
import { gatewayConfigSchema } from "../../../src/gateway/config/schema.js";
import { createContext } from "../../../src/gateway/request-context.js";
import { openSubgraphPersistedQueries } from "../../../src/gateway/subgraphs/persisted-queries.js";

const body = '{"query":"query($n:Long){a(n:$n)}","variables":{"n":9007199254740993}}';
const reply = (status: number, json: object) => ({
  ok: true,
  status,
  headers: {},
  body: Buffer.from(JSON.stringify(json)),
});

/** The bodies that go out when the first is answered with `first`. */
async function sentAfter(first: object, request = {}) {
  const config = gatewayConfigSchema.parse({ subgraphs: { a: { persisted_queries: true } } });
  const { intercept } = (await openSubgraphPersistedQueries({ config }, { info() {} })).value;
  const sent: string[] = [];
  await intercept({ name: "a" }, { body, context: createContext(), ...request }, async (outgoing) =>
    sent.push(outgoing.body) === 1 ? first : reply(200, { data: { a: 1 } }),
  );
  return sent;
}

const notFound = reply(404, { errors: [{ message: "PersistedQueryNotFound" }] });

it("keeps large integers exact in both tries", async () => {
  const exact = expect.stringMatching(/"n":9007199254740993\}.*"sha256Hash"/);
  expect(await sentAfter(notFound)).toEqual([exact, exact]);
});

it("sends a mutation or a probe once and unchanged, whatever the answer", async () => {
  expect(await sentAfter(notFound, { isMutation: true })).toEqual([body]);
  expect(await sentAfter(notFound, { isProbe: true })).toEqual([body]);
});

it("sends the text only when the hash alone may be why nothing ran", async () => {
  const ran = reply(200, { data: null, errors: [{ message: "Failed.", path: ["a"] }] });
  for (const first of [ran, reply(503, {}), reply(401, {}), { ok: false, kind: "timeout" }]) {
    expect(await sentAfter(first)).toHaveLength(1);
  }
  for (const first of [reply(200, { errors: [{ message: "PersistedQueryNotSupported" }] }), reply(500, {})]) {
    expect((await sentAfter(first))[1]).toBe(body);
  }
});
