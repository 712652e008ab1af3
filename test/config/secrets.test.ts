import { expect, it } from "vitest";
import { maskSecrets } from "../../src/config/secrets.js";

it("shows an entity's key in a code frame, and no other key", () => {
  const entity = "adapt:\n  entities:\n    Book: { key: isbn, query: book }\n";
  expect(maskSecrets(`${entity}introspection_headers: { key: abc }\napi_key: abc`)).toBe(
    `${entity}introspection_headers: { key: *** }\napi_key: ***`,
  );
  expect(maskSecrets("tls: { key: abc }")).toBe("tls: { key: *** }");
});
