import { expect, it } from "vitest";
import { openPolicies } from "../../../../src/gateway/guards/identity/policies.js";
import { openWith } from "../../../support/identity.js";

const claims = {
  verified: true,
  level: 3,
  title: "former admin",
  scope: "read write",
  "https://example.com/roles": ["editor", "staff"],
  "https://example.com/org": { plan: "pro" },
};
const verified = { claim: "verified", equals: true };

it.each([
  [verified, true],
  [{ claim: "level", equals: "3" }, false],
  [{ claim: "absent", equals: false }, false],
  [{ claim: "https://example.com/roles", includes: "staff" }, true],
  [{ claim: "https://example.com/roles", equals: "staff" }, false],
  [{ claim: "https://example.com/roles", one_of: ["admin", "editor"] }, true],
  [{ claim: "https://example.com/org.plan", one_of: ["pro", "team"] }, true],
  [{ claim: "title", includes: "admin" }, false],
  [{ claim: "scope", includes: "write" }, true],
  [{ claim: "scope", includes: "writ" }, false],
  [{ claim: "constructor.name", equals: "Object" }, false],
  [[verified, { claim: "level", one_of: [2, 3] }], true],
  [[verified, { claim: "level", equals: 4 }], false],
])("finds %j %s, and false for an anonymous client", async (rule, expected) => {
  const { feature } = await openWith(openPolicies, { policies: { rule } });
  const policy = feature.policies.get("rule");
  expect([policy({ claims }), policy({ claims: undefined })]).toEqual([expected, false]);
});
