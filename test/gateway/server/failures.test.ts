import { expect, it, onTestFinished, vi } from "vitest";
import { engineDefaults } from "../../../src/gateway/config/defaults.js";
import { Pipeline } from "../../../src/gateway/pipeline/pipeline.js";
import { GatewayServer } from "../../../src/gateway/server/server.js";
import { postGraphql } from "../../support/gateway.js";
import { unwrap } from "../../support/inputs.js";
import { clients, openSocket } from "../../support/subscriber.js";

async function serve(features = []) {
  const logged = [];
  const server = new GatewayServer(engineDefaults.limits, { error: (fields) => logged.push(fields) });
  server.engine = { version: "1", execute: async () => ({ kind: "executed", body: '{"data":{"a":1}}' }) };
  server.pipeline = new Pipeline(features);
  const url = `${unwrap(await server.listen("127.0.0.1", 0)).origin}/graphql`;
  const drain = () => server.drain({ delayMs: 0, graceMs: 0 }, AbortSignal.abort());
  onTestFinished(async () => void (await drain()));
  return { url, logged, drain };
}

it("answers 500 to a WebSocket when its module cannot be loaded, and goes on serving", async () => {
  const module = "../../../src/gateway/server/websocket/web-sockets.js";
  vi.doMock(module, () => Promise.reject(new Error("The file is gone.")));
  onTestFinished(() => vi.doUnmock(module));
  const { url, logged } = await serve();
  await expect(openSocket(url)).rejects.toThrow("500");
  expect(logged).toMatchObject([{ code: "INTERNAL_ERROR" }]);
  expect((await postGraphql(url, { query: "{ a }" })).status).toBe(200);
});

it("logs a feature that fails as a request ends, and still ends it for the others and for a drain", async () => {
  const err = new Error("A bug.");
  const ended = [];
  const failing = {
    finish() {
      throw err;
    },
  };
  const { url, logged, drain } = await serve([failing, { finish: (_ending, { way }) => ended.push(way) }]);
  expect(await (await postGraphql(url, { query: "{ a }" })).json()).toEqual({ data: { a: 1 } });
  const { seen } = clients.ws(url, "{ a }");
  await expect.poll(() => seen).toEqual([{ a: 1 }, "complete"]);
  expect(ended).toEqual(["http", "websocket"]);
  expect(logged).toMatchObject(Array(2).fill({ code: "INTERNAL_ERROR", err }));
  expect(await drain()).toBe(true);
});
