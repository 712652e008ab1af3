import { buildASTSchema, lexicographicSortSchema, parse, printSchema } from "graphql";
import { expect, it } from "vitest";
import { apiDocumentOf } from "../../src/artifact/api-document.js";
import { buildApiSchema } from "../../src/artifact/api-schema.js";
import { artifactOf, fed2 } from "../support/graph.js";
import { unwrap } from "../support/inputs.js";

const printed = (schema) => printSchema(lexicographicSortSchema(schema));

it.each([
  [
    "every kind of hidden element",
    fed2(`type Query { u: U a(x: Int @inaccessible, i: I): E @tag(name: "t") b: Int @inaccessible }
      type Mutation @inaccessible { m: Int } union U = A | B interface N @inaccessible { n: Int }
      type A implements N { n: Int @deprecated } type B @inaccessible { n: Int }
      enum E { X Y @inaccessible } input I { x: Int y: Int @inaccessible } directive @upper on FIELD type own__Type { n: Int }`),
  ],
  [
    "renamed and composed directives",
    `extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: [{ name: "@inaccessible", as: "@hide" }, "@composeDirective", "@cost", "@requiresScopes"])
      @link(url: "https://example.test/own/v1.0", import: [{ name: "@a", as: "@mine" }]) @composeDirective(name: "@mine")
      directive @mine on FIELD_DEFINITION
      type Query { a: Int @mine @cost(weight: 1) @requiresScopes(scopes: [["a"]]) b: Int @hide }`,
  ],
])("gives the API that Apollo's library gives, for %s", (_name, sdl) => {
  const { supergraphSdl } = artifactOf({ a: sdl });
  const own = buildASTSchema(apiDocumentOf(parse(supergraphSdl)));
  expect(printed(own)).toBe(printed(unwrap(buildApiSchema(supergraphSdl)).schema));
});
