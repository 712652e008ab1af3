import { setImmediate as nextTurn } from "node:timers/promises";
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { startUsers } from "../../support/blog.js";
import { answering } from "../../support/subgraph.js";
import { openClient } from "../../support/subgraph-client.js";

const ANSWER = '{"data":{"me":{"name":"Ada"}}}';
const encoded = (encoding, bytes) => (response) => response.writeHead(200, { "content-encoding": encoding }).end(bytes);

it("answers a query when every connection in the pool has gone stale", async () => {
  const users = await startUsers();
  const { ask } = await openClient({ url: users.url });
  const stale = new Set();
  const waiting = [];
  users.respondWith((response) => {
    stale.add(response.socket);
    if (waiting.push(response) === 8) for (const each of waiting) answering(200, ANSWER)(each);
  });
  await Promise.all(Array.from({ length: 8 }, () => ask()));
  expect(stale.size).toBe(8);
  // The pool takes its connections back in the next turn of the event loop.
  await nextTurn();

  users.respondWith((response) => (stale.has(response.socket) ? response.destroy() : answering(200, ANSWER)(response)));
  users.received.length = 0;
  expect(await Promise.all([ask(), ask(), ask()])).toEqual(["Ada", "Ada", "Ada"]);
  expect(users.received).toHaveLength(6);
});

it("decodes answers that it did not ask to be compressed, and refuses those that it cannot", async () => {
  const users = await startUsers();
  const { send } = await openClient({ url: users.url });
  const sound = [
    ["gzip", gzipSync(ANSWER)],
    ["deflate", deflateSync(ANSWER)],
    ["deflate", deflateRawSync(ANSWER)],
    ["BR", brotliCompressSync(ANSWER)],
    ["gzip, br", brotliCompressSync(gzipSync(ANSWER))],
    ["identity", ANSWER],
  ];
  for (const [encoding, bytes] of sound) {
    users.respondWith(encoded(encoding, bytes));
    const { body, headers } = await send();
    expect([String(body), headers["content-encoding"]], encoding).toEqual([ANSWER, undefined]);
  }
  expect(users.received[0].headers).not.toHaveProperty("accept-encoding");

  const unsound = [
    ["gzip", ANSWER],
    ["gzip", gzipSync(ANSWER).subarray(0, 20)],
    ["compress", ANSWER],
    ["gzip, gzip, gzip", gzipSync(gzipSync(gzipSync(ANSWER)))],
  ];
  for (const [encoding, bytes] of unsound) {
    users.respondWith(encoded(encoding, bytes));
    expect(await send()).toMatchObject({ kind: "bad-response", cause: expect.stringContaining("decompressed") });
  }
});

it("takes an answer of max_response_bytes and no more, however it comes", async () => {
  const users = await startUsers();
  const { send } = await openClient({ url: users.url, max_response_bytes: 1000, compression: true });
  const tooLarge = { kind: "bad-response", cause: "the answer is larger than max_response_bytes, which is 1000" };
  const forms = { identity: (text) => text, gzip: gzipSync, deflate: deflateSync, br: brotliCompressSync };
  for (const [encoding, encode] of Object.entries(forms)) {
    users.respondWith(encoded(encoding, encode(ANSWER.padEnd(1000))));
    expect((await send()).body).toHaveLength(1000);
    users.respondWith(encoded(encoding, encode(ANSWER.padEnd(1001))));
    expect(await send()).toMatchObject(tooLarge);
  }
  users.respondWith((response) => response.writeHead(200, { "content-length": 1001 }).flushHeaders());
  expect(await send()).toMatchObject(tooLarge);
  expect(users.received[0].headers["accept-encoding"]).toBe("gzip, deflate, br");
});
