import { expect, it } from "vitest";
import { browserKeys } from "../../../../src/gateway/config/sections/browsers.js";
import { originTestOf } from "../../../../src/gateway/guards/browsers/origins.js";

it("matches the origins as a browser spells them, and no look-alike", () => {
  const written = [
    "HTTPS://Shop.example:443/",
    "https://*.app.example",
    "capacitor://localhost",
    "http://bücher.example",
  ];
  const isAllowed = originTestOf(browserKeys.cors.parse({ origins: written }).origins);
  const good =
    "https://shop.example https://a.app.example https://a.b.app.example capacitor://localhost http://xn--bcher-kva.example";
  const bad = `null http://shop.example https://shop.example:8443 https://shop.example.evil.example https://app.example
    https://.app.example https://evilapp.example https://a.app.example:1 http://a.app.example https://*.app.example
    https://evil.example/.app.example https://evil.example#.app.example https://a.app.example.evil.example`;
  expect(good.split(" ").filter((origin) => !isAllowed(origin))).toEqual([]);
  expect([...bad.split(/\s+/), "", undefined].filter((origin) => isAllowed(origin))).toEqual([]);
});

it("refuses settings that are no origin, or that let everyone in by mistake", () => {
  const origins =
    "null shop.example https://shop.example/app https://*.com https://* https://*shop.example https://a.*.example https://u@shop.example https://*.1.2";
  expect(origins.split(" ").filter((origin) => browserKeys.cors.safeParse({ origins: [origin] }).success)).toEqual([]);
  expect(browserKeys.cors.safeParse({ origins: ["*"], credentials: true }).error.issues[0].path).toEqual([
    "credentials",
  ]);
  expect(browserKeys.csrf.safeParse({ required_headers: ["Accept"] }).success).toBe(false);
});
