import { expect, it } from "vitest";
import { displayUrl } from "../../src/diagnostics/source.js";

it.each([
  ["https://ada:secret@host.example/graphql?key=secret#secret", "https://host.example/graphql"],
  ["https://host.example?user=ada@mail.example&key=secret", "https://host.example"],
  ["https://ada:se@cret@host.example", "https://host.example"],
  ["https://ada:se#cret@host.example/graphql", "https://host.example/graphql"],
])("shows %s without its secrets", (address, shown) => {
  expect(displayUrl(address)).toBe(shown);
});
