import { expect, it } from "vitest";
import { networkOf, parseRange } from "../../../../src/gateway/guards/traffic/addresses.js";

it.each([
  ["203.0.113.7", "203.0.113.7"],
  ["203.0.113.7:5000", "203.0.113.7"],
  ["::ffff:203.0.113.7", "203.0.113.7"],
  ["0:0:0:0:0:FFFF:CB00:7107", "203.0.113.7"],
  ["2001:DB8:0:01:a:b:c:d", "2001:db8:0:1::/64"],
  ["[2001:db8::1]:443", "2001:db8:0:0::/64"],
  ["2001::1:2:3:4:5", "2001:0:0:1::/64"],
  ["fe80::1%eth0", "fe80:0:0:0::/64"],
  ["::", "0:0:0:0::/64"],
  ["", ""],
])("counts %j as %j", (address, network) => {
  expect(networkOf(address)).toBe(network);
});

it("takes nothing but an address or a range as a proxy", () => {
  const wrong = ["10.0.0.0/33", "::/129", "10.0.0.0/", "10.0.0", "10.0.0.0/8/8", "proxy.internal", "*", ""];
  expect(wrong.filter(parseRange)).toEqual([]);
  expect(["10.0.0.1", "10.0.0.0/8", "::1", "fd00::/8"].map((text) => parseRange(text)?.bits)).toEqual([32, 8, 128, 8]);
});
