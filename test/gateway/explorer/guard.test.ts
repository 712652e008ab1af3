import { expect, it } from "vitest";
import { rejectionOfHost, rejectionOfOtherOrigin, rejectionOfOtherSite } from "../../../src/gateway/explorer/guard.js";

it.each([
  ["localhost:4000", true],
  ["app.localhost", true],
  ["127.0.0.1:4000", true],
  ["[::1]:4000", true],
  ["192.168.1.5:4000", true],
  ["DevBox:4000", true],
  [undefined, true],
  ["evil.test:4000", false],
  ["localhost.evil.test", false],
  ["127.0.0.1.evil.test", false],
  ["notlocalhost", false],
  ["", false],
])("with --host devbox, Host %j is accepted: %s", (host, accepted) => {
  expect(rejectionOfHost({ host }, "devbox") === undefined).toBe(accepted);
});

it.each([
  [{}, true, true],
  [{ origin: "http://127.0.0.1:4000", "sec-fetch-site": "same-origin" }, true, true],
  [{ origin: "http://localhost:5173", "sec-fetch-site": "same-origin" }, false, true],
  [{ origin: "http://[::1]:5173" }, false, true],
  [{ origin: "http://127.0.0.1:4001" }, false, true],
  [{ origin: "https://evil.test" }, false, false],
  [{ origin: "http://localhost.evil.test" }, false, false],
  [{ origin: "http://203.0.113.9:4000" }, false, false],
  [{ origin: "null" }, false, false],
  [{ "sec-fetch-site": "cross-site" }, false, false],
  [{ "sec-fetch-site": "same-site" }, false, false],
])("%j may ask for the page's state: %s, and for /graphql: %s", (sent, state, graphql) => {
  const headers = { host: "127.0.0.1:4000", ...sent };
  expect(rejectionOfOtherOrigin(headers) === undefined).toBe(state);
  expect(rejectionOfOtherSite(headers, "127.0.0.1") === undefined).toBe(graphql);
});
