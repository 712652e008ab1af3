import { parse } from "graphql";
import { expect, it } from "vitest";
import { demandReaderOf } from "../../src/artifact/access.js";
import { artifactOf, fed2 } from "../support/graph.js";

function demandsOfFirstField(supergraphSdl) {
  const document = parse(supergraphSdl);
  const [field] = document.definitions.find(({ name }) => name?.value === "Query").fields;
  return field.directives.flatMap(demandReaderOf(document));
}

const guardedBy = (scopes) =>
  artifactOf({ a: fed2(`type Query { a: Int @requiresScopes(scopes: ${scopes}) }`) }).supergraphSdl;

it("still demands a scope that is no string, which the composer lets through", () => {
  expect(demandsOfFirstField(guardedBy("[[{ a: 1 }]]"))).toEqual([[['scope:{"a":1}']]]);
});

it("passes over imports that name nothing", () => {
  const sdl = guardedBy('[["read"]]').replace("for: SECURITY", "$&, import: [null, { name: { a: 1 } }]");
  expect(demandsOfFirstField(sdl)).toEqual([[["scope:read"]]]);
});
