import { expect, it } from "vitest";
import { gatewayAddressOf } from "../../../src/release/fleet/address.js";

it.each([
  ["http://a.test:4000", "http://a.test:4000/health/ready"],
  ["http://[::1]:4000/", "http://[::1]:4000/health/ready"],
  ["http://graphql", "http://graphql/health/ready"],
  ["https://a.test/graphql/", "https://a.test/health/ready"],
  ["https://a.test/health/ready", "https://a.test/health/ready"],
  ["https://a.test/eu/api", "https://a.test/eu/api/health/ready"],
  ["https://a.test/eu/graphql?key=1", "https://a.test/eu/health/ready?key=1"],
  ["https://a.test/graphql/health/ready", "https://a.test/graphql/health/ready"],
  ["https://a.test/mygraphql", "https://a.test/mygraphql/health/ready"],
])("asks %s at %s", (written, asked) => {
  expect(gatewayAddressOf(written, 0).value.url.href).toBe(asked);
});

it.each([
  ["", "is empty"],
  ["ci:secret@a.test", "must start with http:// or https://"],
  ["http://a.test http://b.test", "holds a space, a backslash or a control character"],
  ["http://ci:12/secret@a.test", "has an @ after its host"],
  ["http://ci:secret#1@a.test", "has an @ after its host"],
  ["http://ci:secret@a.test:99999", "has no valid host and port"],
])("refuses %j without repeating it", (written, fault) => {
  expect(gatewayAddressOf(written, 1).diagnostics).toMatchObject([{ code: "USAGE", message: `URL 2 ${fault}.` }]);
});
